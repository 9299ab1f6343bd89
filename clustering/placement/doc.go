// Package placement puts the elements of a symmetric submodular function on given
// hosts: so many machines, each with a budget, resources and tags of its own.
//
// A [Problem] states the hosts, the rules and an [Objective]: the least maximum
// load, the least cut or the fewest hosts. It may name an earlier placement, and
// charge for each move away from it. Package measure makes its Limits and its Goal.
//
// [Solve] has three outcomes:
//
//   - a [Result], which keeps every rule and has a proved lower bound;
//   - an [*InfeasibleError], which proves that there is no placement and says what would mend that;
//   - an [*UndecidedError], which holds the placement that came nearest.
//
// [Check] judges a placement from anywhere against the same rules. [WithMethod] puts a
// [Method] of your own in place of the search, and Solve checks and bounds its answer.
//
// Where hosts are alike and there are as many as it takes, use package clustering.
package placement
