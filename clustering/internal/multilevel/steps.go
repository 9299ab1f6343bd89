package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// step is a part of the search that it can do without. BenchmarkSteps switches
// each off in turn, and docs/benchmarks.md has what each one buys.
type step int

const (
	// The stages, in their order.
	measureStarts step = iota
	quickStarts
	pathStart
	peelingStart
	pairExchanges
	freshStarts
	recombination
	regionSearch
	earlyEnd

	// Parts of a cycle.
	roughBoundaries
	spareResources
	starGroups
	acyclicGroups
	rootedSeeds
	hubSeeds
	pairFlows

	// Kinds of cycle.
	recursiveBisection
	shallowCycles
	hubGroups
	packingCycles
	loneTerminals
	flatCycles
	orderedStarts
	recutting
	freshMates
)

var steps = [...]struct {
	name string
	// applies says on which problems the step runs.
	applies func(*model.Problem) bool
	// off is set by benchmarks alone.
	off bool
}{
	quickStarts:   {name: "quick starts", applies: always},
	pathStart:     {name: "path start", applies: all(clustered, pathlike)},
	peelingStart:  {name: "peeling start", applies: all(clustered, not(pathlike), not(ordered))},
	measureStarts: {name: "measures' starts", applies: hasStarter},
	pairExchanges: {name: "pair exchanges", applies: all(dense, exact, not(hasGoal), not(ordered), not(asks))},
	freshStarts:   {name: "fresh starts", applies: always},
	recombination: {name: "recombination", applies: always},
	regionSearch:  {name: "regions", applies: separable},
	earlyEnd:      {name: "early end", applies: plain},

	roughBoundaries: {name: "rough boundaries", applies: always},
	spareResources:  {name: "spare resources", applies: hasResources},
	starGroups:      {name: "star groups", applies: larger(fewestForStars)},
	acyclicGroups:   {name: "acyclic groups", applies: ordered},
	rootedSeeds:     {name: "rooted seeds", applies: hosted},
	hubSeeds:        {name: "hub seeds", applies: all(hosted, hasHubs, not(hasHostRules))},
	// A flow would know only the guide to a Truth.
	pairFlows: {name: "pair flows", applies: all(exact, not(ordered), largeClusters, not(hasHubs))},

	recursiveBisection: {
		name: "recursive bisection", applies: all(either(hasNets, ordered), exact, freeToMove, larger(fewestForHalves), not(fewerClusters(2))),
	},
	shallowCycles: {
		name:    "shallow cycles",
		applies: all(not(hasNets), not(ordered), highDegree, larger(fewestForShallow), fewerClusters(3), not(hasHubs)),
	},
	hubGroups:     {name: "hub groups", applies: hasHubs},
	packingCycles: {name: "packing cycles", applies: all(hasHostRules, not(elastic), not(measured))},
	loneTerminals: {name: "lone terminals", applies: hasTerminals},
	flatCycles:    {name: "flat cycles", applies: always},
	orderedStarts: {name: "ordered starts", applies: ordered},
	recutting:     {name: "recutting", applies: ordered},
	freshMates:    {name: "fresh mates", applies: always},
}

// runsOn reports whether the step is part of the search of a problem.
func (s step) runsOn(in *model.Problem) bool { return !steps[s].off && steps[s].applies(in) }

func always(*model.Problem) bool { return true }

func hosted(in *model.Problem) bool { return in.Hosting != nil }

func clustered(in *model.Problem) bool { return in.Hosting == nil }

// elastic reports whether the aim is the least load.
func elastic(in *model.Problem) bool { return hosted(in) && in.Hosting.Elastic }

func hasResources(in *model.Problem) bool { return hosted(in) && in.Hosting.Demand != nil }

// hasHostRules reports whether some vertex asks more of its host than budget.
func hasHostRules(in *model.Problem) bool {
	return hasResources(in) || hosted(in) && (in.Hosting.Allowed != nil || in.Hosting.Apart != nil)
}

// exact reports whether the network is the boundary, and not only a guide to it.
func exact(in *model.Problem) bool { return in.Truth == nil }

// measured reports whether the user has limits or a goal.
func measured(in *model.Problem) bool { return in.Measures != nil }

// plain reports whether the problem is a clustering under the budget alone.
func plain(in *model.Problem) bool { return clustered(in) && !measured(in) }

// ordered reports whether the clusters must have an order along some arcs.
func ordered(in *model.Problem) bool { return in.Measures.Arcs() != nil }

// asks reports whether some measure is known only by its calls.
func asks(in *model.Problem) bool { return in.Measures.Ask() }

func hasGoal(in *model.Problem) bool { return in.Measures.HasGoal() }

func separable(in *model.Problem) bool { return in.Measures.Separable() }

func hasNets(in *model.Problem) bool { return in.NumNets() > 0 }

func hasTerminals(in *model.Problem) bool { return slices.Contains(in.Terminals, 1) }

func highDegree(in *model.Problem) bool { return len(in.Adj) >= shallowDegree*in.Len() }

// pathlike reports whether a network has few more edges than a path.
func pathlike(in *model.Problem) bool { return edgeCount(in.Network) <= pathEdges*float64(in.Len()) }

// hasHubs reports whether some vertex has far more neighbours than most.
func hasHubs(in *model.Problem) bool {
	many := int32(hubDegree * (len(in.Adj) + len(in.NetPins)) / in.Len())
	for v := range in.Len() {
		if in.Start[v+1]-in.Start[v] > many {
			return true
		}
	}
	return false
}

// freeToMove reports whether a start may ignore all but the weights.
func freeToMove(in *model.Problem) bool {
	if hosted(in) {
		return in.Hosting.Allowed == nil
	}
	return (!measured(in) || ordered(in)) && !hasTerminals(in)
}

// largeClusters reports whether a budget holds many vertices.
func largeClusters(in *model.Problem) bool {
	return fewerClusters(float64(in.Len()) / fewestForFlows)(in)
}

func larger(vertices int) func(*model.Problem) bool {
	return func(in *model.Problem) bool { return in.Len() > vertices }
}

// fewerClusters tests whether the weight fills no more than so many budgets.
func fewerClusters(count float64) func(*model.Problem) bool {
	return func(in *model.Problem) bool {
		budget, _ := typical(in)
		return sum(in.Weight) <= count*budget
	}
}

func not(test func(*model.Problem) bool) func(*model.Problem) bool {
	return func(in *model.Problem) bool { return !test(in) }
}

func either(a, b func(*model.Problem) bool) func(*model.Problem) bool {
	return func(in *model.Problem) bool { return a(in) || b(in) }
}

func all(tests ...func(*model.Problem) bool) func(*model.Problem) bool {
	return func(in *model.Problem) bool {
		for _, test := range tests {
			if !test(in) {
				return false
			}
		}
		return true
	}
}
