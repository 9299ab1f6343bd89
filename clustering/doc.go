// Package clustering splits elements into clusters of bounded size with a low cut.
//
// A cluster's size is its members' weight plus its boundary, which is any
// symmetric submodular function: the edges that leave it in a graph, say. The
// number of clusters is free. Size is not monotone: an element may be too large
// alone and fit with its neighbours.
//
// # Solving
//
// Describe a [Problem] and call [Solve]. Its [Result] never breaks the budget,
// and carries a lower bound on the best cut. If no clustering exists, the
// [InfeasibleError] says which element forces what budget; [LeastBudget] asks
// for that budget directly. [Check] judges a clustering from any source. For a
// given set of unequal hosts, use package placement.
//
// Package measure makes further Limits for a problem, and a Goal to take the cut's
// place. With limits a run may end undecided, in an [UndecidedError].
//
// [WithEffort], [WithTimeLimit], [WithCallBudget], [WithSeed], [WithThreads] and
// [WithProgress] steer a run. [WithStart] continues from an earlier answer, and
// [WithConnected] keeps each cluster in one piece.
//
// # What Solve does
//
//  1. It finds a set that fits around each element that does not fit alone, and
//     uncrosses the sets into a feasible clustering. This is exact. [WithMinimizer]
//     replaces the minimiser behind it.
//  2. It hands that clustering to a [Method], and checks the answer.
//  3. It bounds the cut from below.
//  4. It merges clusters wherever they fit together, as each is a host.
//
// # Methods
//
// [WithMethod] chooses among
//
//   - [Auto], the default: a search for a low cut.
//   - [Feasible] and [GomoryHu]: any feasible clustering.
//   - [Exact]: an optimal clustering, with its proof.
//   - [Cover]: the greedy cover over a [RatioOracle]. With the oracle of package
//     racke it approximates the least cut, and may exceed the budget within a
//     [Guarantee]; [WithStrict] repairs that.
//   - Your own: a [MethodFunc] from a [Task] to an [Answer].
//
// To compare methods, [WithRawAnswer] returns an answer as the method gave it, and
// [WithStats] gives the time and the calls.
// [BalancedCut] solves the ⅓-balanced cut problem with any of them.
//
// # Speed
//
// Eval is all that a boundary function needs, but each capability makes a run faster.
//
//   - A [submodular.Structured] function (a graph or hypergraph) and a
//     [submodular.Decomposable] one (a sum of terms) are clustered on their own
//     structure, by flows and a multilevel search.
//   - For any other, the search first learns which elements interact, unless the
//     function is [submodular.Local] and says so. It then prices moves by cursors if
//     the function is [submodular.Incremental], and otherwise by Eval.
//   - Values are asked in batches of a [submodular.Batcher], and in parallel of a
//     [submodular.Concurrent] function.
//
// Eval has the last word: a capability that disagrees with it on the answer is an error.
package clustering
