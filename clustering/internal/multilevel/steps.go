package multilevel

import "github.com/symsub/symsub/clustering/internal/model"

// step is a part of the search that it can do without. BenchmarkSteps switches
// each off in turn, and docs/benchmarks.md has what each one buys.
type step int

const (
	// The stages, in their order.
	quickStarts step = iota
	pathStart
	peelingStart
	measureStarts
	freshStarts
	recombination
	regionSearch

	// Parts of a cycle.
	roughBoundaries
	coarseSlack
	intervalSeeds
	fullHosts
	rootedSeeds
	hubSeeds
	pairFlows

	// Kinds of cycle.
	fineGrain
	shallowCycles
	hubGroups
	loneTerminals
	flatCycles
	orderedStarts
	freshMates
	splicing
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
	freshStarts:   {name: "fresh starts", applies: always},
	recombination: {name: "recombination", applies: always},
	regionSearch:  {name: "regions", applies: separable},

	roughBoundaries: {name: "rough boundaries", applies: always},
	// The number of hosts is given, so there is nothing to bet on.
	coarseSlack:   {name: "coarse slack", applies: clustered},
	intervalSeeds: {name: "interval seeds", applies: clustered},
	fullHosts:     {name: "full hosts", applies: all(hosted, not(elastic))},
	rootedSeeds:   {name: "rooted seeds", applies: hosted},
	hubSeeds:      {name: "hub seeds", applies: all(hosted, hasHubs)},
	// A flow would know only the guide to a Truth.
	pairFlows: {name: "pair flows", applies: all(exact, not(ordered))},

	fineGrain:     {name: "fine grain", applies: hasNets},
	shallowCycles: {name: "shallow cycles", applies: all(not(hasNets), nearBisection, not(hasHubs))},
	hubGroups:     {name: "hub groups", applies: hasHubs},
	loneTerminals: {name: "lone terminals", applies: always},
	flatCycles:    {name: "flat cycles", applies: always},
	orderedStarts: {name: "ordered starts", applies: ordered},
	freshMates:    {name: "fresh mates", applies: always},
	// Two placements may put the same part on different hosts.
	splicing: {name: "splicing", applies: all(clustered, not(measured))},
}

// runsOn reports whether the step is part of the search of a problem.
func (s step) runsOn(in *model.Problem) bool { return !steps[s].off && steps[s].applies(in) }

func always(*model.Problem) bool { return true }

func hosted(in *model.Problem) bool { return in.Hosting != nil }

func clustered(in *model.Problem) bool { return in.Hosting == nil }

// elastic reports whether the aim is the least load.
func elastic(in *model.Problem) bool { return hosted(in) && in.Hosting.Elastic }

// exact reports whether the network is the boundary, and not only a guide to it.
func exact(in *model.Problem) bool { return in.Truth == nil }

// measured reports whether the user has limits or a goal.
func measured(in *model.Problem) bool { return in.Measures != nil }

// ordered reports whether the clusters must have an order along some arcs.
func ordered(in *model.Problem) bool { return in.Measures.Arcs() != nil }

func separable(in *model.Problem) bool { return in.Measures.Separable() }

func hasNets(in *model.Problem) bool { return in.NumNets() > 0 }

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

// nearBisection reports whether a network of some size goes into two or three clusters.
func nearBisection(in *model.Problem) bool {
	budget, _ := typical(in)
	return in.Len() > fewestForShallow && sum(in.Weight) < 3*budget
}

func not(test func(*model.Problem) bool) func(*model.Problem) bool {
	return func(in *model.Problem) bool { return !test(in) }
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
