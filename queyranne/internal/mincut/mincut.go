// Package mincut finds a global minimum cut of a graph or hypergraph.
//
// It keeps the least cut seen, and contracts vertices that no cheaper cut needs
// to separate, until one is left. Two rules find them, each with Padberg and
// Rinaldi's test: Nagamochi and Ibaraki's scan where the cut is small beside the
// degrees, and local flows where it is not, as on a torus or a clique.
package mincut

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// slack is the share by which a connectivity may fall short of the best cut and
// still count as equal, so that the rounding of a sum does not block a tie.
const slack = 1e-13

// pollMask spaces the looks at the context.
const pollMask = 1<<10 - 1

// Minimum returns one side of a minimum cut of g, and its value. g has two vertices or more.
func Minimum(ctx context.Context, g *flat.Network) (side []int32, value float64, err error) {
	s, stalled := newSearch(g), false
	for s.offerVertices() {
		// A scan attaches a vertex by half its degree on average, and must reach the cut to contract it.
		promising := stalled || s.value > s.meanDegree/2
		byFlow := promising && s.stalls >= s.flowsResume
		rule, before := s.scan, s.g.Len()
		if byFlow {
			rule = s.grow
		}
		if err := s.reduce(ctx, rule); err != nil {
			return nil, 0, err
		}
		stalled = 8*s.g.Len() > 7*before
		if stalled && byFlow {
			s.flowsResume = 2*s.stalls + 1
		} else if stalled {
			s.stalls++
		}
	}
	return s.originalSide(), s.value, nil
}

// search is a network under contraction, with the least cut seen so far.
type search struct {
	g *flat.Network
	// levels holds the labels of each contraction.
	levels [][]int32
	// stalls counts the scans that removed few vertices. When flows do no better,
	// they wait until it has doubled, and so never cost much more than the scans.
	stalls, flowsResume int

	// heaviest is where a rule starts: what has merged most tends to merge more.
	heaviest   int32
	meanDegree float64

	value float64
	// side is the best cut in the vertices that there were after depth contractions.
	side  []int32
	depth int

	marked []bool
}

func newSearch(g *flat.Network) *search {
	return &search{g: g, value: math.Inf(1), marked: make([]bool, g.Len())}
}

// limit is the connectivity at which two vertices can be contracted.
func (s *search) limit() float64 { return s.value * (1 - slack) }

// reduce contracts by the labels that a rule finds. The rule may stop early, with
// any result, once the context has ended or a cut of zero is known.
func (s *search) reduce(ctx context.Context, rule func(context.Context) (labels []int32, count int)) error {
	labels, count := rule(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.value == 0 || count == 1 {
		s.g = &flat.Network{Start: []int32{0, 0}}
	} else {
		s.g, s.levels = s.g.Contract(labels, count), append(s.levels, labels)
	}
	return nil
}

// offerVertices tries each vertex as a side, and reports whether a cheaper cut may remain.
func (s *search) offerVertices() bool {
	n := s.g.Len()
	if n < 2 {
		return false
	}
	total, most := 0.0, 0.0
	for v := range int32(n) {
		degree := s.g.Degree(v)
		if degree < s.value {
			s.value, s.side, s.depth = degree, append(s.side[:0], v), len(s.levels)
		}
		total += degree
		if degree > most {
			s.heaviest, most = v, degree
		}
	}
	s.meanDegree = total / float64(n)
	return s.value > 0 && n > 2
}

// offer tries a side. Its cut is summed afresh, since the running sums that
// suggest one lose light edges among heavy ones.
func (s *search) offer(side []int32) {
	for _, v := range side {
		s.marked[v] = true
	}
	outside := func(v int32) bool { return !s.marked[v] }
	value, seen := 0.0, map[int32]bool{}
	for _, v := range side {
		neighbours, weights := s.g.Edges(v)
		for i, u := range neighbours {
			if outside(u) {
				value += weights[i]
			}
		}
		for _, e := range s.g.Nets(v) {
			if !seen[e] && slices.ContainsFunc(s.g.Pins(e), outside) {
				value += s.g.NetWeight[e]
			}
			seen[e] = true
		}
	}
	for _, v := range side {
		s.marked[v] = false
	}
	if value < s.value {
		s.value, s.side, s.depth = value, append(s.side[:0], side...), len(s.levels)
	}
}

func (s *search) originalSide() []int32 {
	side := s.side
	for _, labels := range slices.Backward(s.levels[:s.depth]) {
		inside := make([]bool, len(labels))
		for _, c := range side {
			inside[c] = true
		}
		side = nil
		for v, c := range labels {
			if inside[c] {
				side = append(side, int32(v))
			}
		}
	}
	return side
}
