package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/reduce"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Optimize returns a feasible clustering, labelled from 0 without gaps, whose
// cut is at most that of the feasible clustering start. When ctx ends it
// returns the best that it has. With measures it ranks by those, and its answer may break a limit.
func Optimize(ctx context.Context, in *model.Problem, start []int32, options work.Plan) []int32 {
	if ctx.Err() != nil {
		labels := slices.Clone(start)
		flat.Compact(labels)
		return labels
	}
	s := newSearch(ctx, in, options, 1)
	k := reduce.Quickly(in, start, options.Threads)
	s.in = k.Problem
	if s.in.Len() == 0 {
		return k.Expand(nil)
	}
	first, _ := measure(s.in, k.Start, int(slices.Max(k.Start))+1)
	s.population = []solution{first}
	if ctx.Err() == nil {
		s.run()
	}
	s.awaitDeadline()
	return k.Expand(s.population[0].labels)
}

// edgeCount is the size of a network in edges, with three pins of nets counted as one.
func edgeCount(g *flat.Network) float64 { return float64(g.NumEdges() + len(g.NetPins)/3) }

// Ramp is how the work worth spending on a small network grows with its size. It
// is 1 at 100 edges, and has no ceiling of its own.
func Ramp(g *flat.Network) float64 { return ramp(edgeCount(g)) }

func ramp(edges float64) float64 {
	hundreds := edges / 100
	return min(hundreds*hundreds, math.Sqrt(hundreds))
}

// Allowance is the work that an effort buys on a problem.
func Allowance(effort work.Effort, in *model.Problem) float64 {
	edges := edgeCount(in.Network)
	// Hosts must be packed, even with vertices that have no edges.
	if hosted(in) || in.Measures != nil {
		edges = max(edges, float64(2*in.Len()))
	}
	level := graphSeconds
	if hasNets(in) {
		level = netSeconds
	}
	// Next to none for toys, level for a while, and in the end linear.
	seconds := min(toySeconds*ramp(edges), max(level, level*math.Sqrt(edges/levelEdges), edges/edgesPerSecond))
	if hasGoal(in) && in.Measures.Goal.IsTotal() {
		seconds *= totalWork
	}
	if in.Measures.Ask() {
		seconds *= askedWork
	}
	switch effort {
	case work.Default:
		// Measures that bring their own starts need little more than the plain search.
		guided := ordered(in) || hasStarter(in)
		if plain(in) {
			seconds = min(seconds*plainShare, max(plainSeconds, edges/plainEdgesPerSecond))
		} else if clustered(in) && guided {
			seconds *= guidedShare
		}
		if guided {
			seconds *= guidedWork
		}
	case work.Fast:
		seconds = min(seconds*fastShare, fastSeconds)
	case work.Best:
		seconds *= bestMultiple
	}
	return seconds * workPerSecond
}
