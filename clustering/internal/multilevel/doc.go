// Package multilevel searches for a low-cut clustering of a graph or hypergraph,
// or for its best placement on given hosts. One engine does both.
//
// From the inside out:
//
//   - A partition moves one vertex at a time and tracks every cluster's size,
//     boundary included (partition.go, moves.go, nets.go). In a placement the
//     clusters are the hosts (hosts.go). Resources, apart groups, move costs and
//     a user's limits and goal are rules, which charge for moves (rules.go, rule_*.go).
//   - Annealing lets every limit be passed, at a price that adapts to it (anneal.go,
//     gauge.go, prices.go). Clusters appear and vanish on the way, which finds their
//     number. Hosts may change places instead (trade.go).
//   - A cycle coarsens the network, starts or keeps a solution there, and anneals
//     it on each level on the way back (gather.go, seed.go, fill.go, cycle.go).
//     A cluster that is still over the budget is carved up or uncrossed (repair.go).
//     Flows then redraw long borders (pairs.go). Hypergraphs start by recursive
//     bisection (halves.go).
//   - The search runs cycles of many styles, recombines their results, and then
//     solves regions of a few clusters afresh (strategy.go, recombine.go, regions.go).
//     Paths and regular networks also get a start that needs no coarsening (peel.go).
//   - A measure may build starts of its own (draft.go), or hold the clusters to an
//     order (ordered.go, orders.go, order_intervals.go, timeline.go, rule_order.go).
//
// steps.go lists what the search can do without, and where each step runs. tuning.go has its numbers.
//
// Every solution that the search keeps has been measured from scratch, and every
// clustering found feasible.
package multilevel
