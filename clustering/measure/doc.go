// Package measure lets a problem have limits and a goal of your own.
//
// A [Measure] is a number that an answer has. [AtMost] and [AtLeast] hold one to
// a [Limit], for the field Limits of a clustering.Problem or a placement.Problem.
// The field Goal takes one to minimise in place of the cut.
//
// # Making a measure
//
//   - [Total], [Largest] and [Smallest] fold a set function over the parts. The
//     function need obey no law. Its terms or its cursor make the search fast.
//   - [Func] takes any closure over the labels, and suits several hundred elements.
//   - [Connectivity] and [CutNets] are the usual goals for hypergraphs, and
//     [Connected] is the limit that keeps each part in one piece.
//   - A [Digraph] gives the measures of direction: [Digraph.Acyclic] for the stages
//     of a pipeline, and [Digraph.Latency] for its worst path.
//
// # Making one fast
//
// A type of your own needs only Name and Eval. It can offer more, and the solvers
// find that with [As]. The ready-made measures have nothing else.
//
//   - [ByPart]: it folds a set function over the parts
//   - [Incremental]: it prices the move of one element
//   - [Coarsener]: it has a form over groups of elements
//   - [Starter]: it builds starts that suit it
//   - [Ordered]: it asks that the parts have an order along some arcs
//   - [Symmetric]: it does not mind how the parts are numbered
//   - [Bounded]: it proves a least value
//   - [Concurrent]: several goroutines may use it
//
// Eval has the last word. Every answer is held to it, and a capability that
// disagrees with it is an error. So is a measure that panics or gives a NaN.
package measure
