// Package proptest tests set functions, and the solvers that use them.
//
// # Checking a function
//
// One call tests a cost against all that the library assumes of it:
//
//	func TestCost(t *testing.T) { proptest.CheckSymmetricSubmodular(t, cost) }
//
// A check proves a law on up to 14 elements, and at any size for a sum of small terms.
// Otherwise it searches for a violation, and it logs which it did. A failure shows a
// shrunk counterexample with both sides of the inequality. t may be a *rapid.T, so
// checks also work inside a property, and [WithFuzzInput] runs them under go test -fuzz.
//
//   - Laws: [CheckSymmetric], [CheckSubmodular], [CheckPosimodular],
//     [CheckNonNegative] and [CheckDeterministic].
//   - Capabilities against Eval: [CheckCapabilities] for all that are offered, or
//     [CheckIncremental], [CheckPrefixer], [CheckBatcher], [CheckSeparator],
//     [CheckStructured], [CheckDecomposable], [CheckLocal] and [CheckConcurrent].
//   - The measure of a limit or a goal: [CheckMeasure].
//
// # Checking a solver
//
// [CheckMinimizer], [CheckRatioOracle], [CheckMethod] and [CheckPlacementMethod] hold a
// plug-in to its whole contract on drawn instances.
// [CheckClustering] and [CheckPlacement] judge one answer.
//
// # Writing a property
//
//   - Generators for package [pgregory.net/rapid]: [Sets], [Partitions], [Covers],
//     [Graphs], [Hypergraphs], [SymmetricFunctions] of every [Family],
//     [SubmodularFunctions], [FeasibleProblems], [TightProblems],
//     [InfeasibleProblems], [PlacementProblems] and [FeasiblePlacementProblems].
//   - References that share no code with the library's algorithms:
//     [ExhaustiveMinimum], [ExhaustiveMinimumCut], [ExhaustiveMinimumWhere],
//     [ExhaustiveLeastBudget], [ExhaustiveClustering] and [ExhaustivePlacement].
//   - Options for go-cmp: [EquateSets], [EquateSetFamilies] and [EquatePartitions].
package proptest
