package multilevel

// This file has the search's tuned numbers. They were set by benchmark, and none affects correctness.

// What an effort buys, in seconds of one core.
const (
	// workPerSecond is about what one core does.
	workPerSecond = 4.3e8
	// graphSeconds is the default effort from 1,000 edges to levelEdges. A cycle
	// on a hypergraph costs more and varies more, so that has netSeconds.
	graphSeconds, netSeconds = 0.9, 1.1
	levelEdges               = 30_000
	// toySeconds is the default effort at 100 edges, and edgesPerSecond its rate on the largest networks.
	toySeconds, edgesPerSecond = 0.25, 150_000
	// plainShare is the part of all that which a clustering without measures needs by default.
	// One whose measures bring their own starts needs guidedShare.
	plainShare, guidedShare = 0.66, 0.5
	// A large one gains little beyond plainSeconds, until its cycles take longer than that.
	plainSeconds, plainEdgesPerSecond = 1.6, 320_000
	// guidedWork multiplies the default effort under an order, or a measure's own starts.
	guidedWork = 1.15
	// The fast effort is a share of it, up to a limit. The best is a multiple.
	fastShare, fastSeconds, bestMultiple = 1.0 / 8, 0.08, 10
	// hostedWork multiplies the work of a placement, which cannot open more clusters.
	hostedWork = 1.35
	// tightWork multiplies it again where the quick starts broke a limit.
	// Under the hosts' own rules, where regions go on gaining for longer, it is tightPackingWork.
	tightWork, tightPackingWork = 3, 5
	// loadShare is the part that goes to the least load. The rest goes to the cut at that load.
	loadShare, loadShareBesideGoal = 0.9, 0.65
)

// How the work is divided. The breadth of a search is the square root of the number of quick cycles that it could afford.
const (
	// Annealings lengthen and the population grows with the breadth.
	sweepsPerBreadth, regionSweepsPerBreadth, fewestSweeps = 2.6, 2.5, 10
	membersPerBreadth, mostMembers                         = 0.7, 100
	// Annealings of the whole also lengthen with this power of the number of clusters.
	sweepsGrowth = 0.3
	// cycleOverhead is what a cycle costs beside its annealing, in sweeps of each level.
	cycleOverhead = 16
	// One cycle, and a batch of more than two, take at most these shares of the work.
	longestCycle, largestBatch = 0.35, 0.3
	// Whole solutions get wholeShare over the square root of the number of clusters, and regions the rest.
	wholeShare, leastWholeShare = 2.5, 0.15
	// Under the hosts' own rules whole solutions vary little, and get packingWholeShare instead.
	packingWholeShare = 1.2
	// freshShare is the part of the work on whole solutions that goes to independent starts.
	freshShare = 0.5
	// The measures' own starts get starterShare, and more while they lead, until leadingStarterShare is spent.
	starterShare, leadingStarterShare = 0.2, 0.85
	// A stage ends early after the work of idleCycles quick cycles without a gain.
	idleCycles = 150
	// dearCycleWork is about what a few cycles take for each edge, under a measure that needs starts of its own.
	dearCycleWork = 30_000
	// A region has between these numbers of clusters.
	smallestRegion, largestRegion = 3, 14
)

// The chances of the steps that run only some of the time.
const (
	// An offspring has one parent, and a single solution is crossed with a fresh one.
	oneParentChance, freshMateChance = 0.25, 0.6
	// A cycle that keeps a solution stays on the finest level.
	flatChance = 0.15
	// A cycle on a network with hubs follows hubRecipe.
	hubChance = 0.75
	// A fresh cycle on a hypergraph starts by recursive bisection.
	halvesChance = 0.8
	// A cycle keeps terminals out of groups.
	loneChance = 1.0 / 3
)

// What tells the kinds of network apart.
const (
	// pathEdges is the most edges for each vertex of a network that counts as a path.
	pathEdges = 1.1
	// shallowDegree is the mean number of neighbours from which shallow cycles run.
	shallowDegree = 12
	// hubDegree is a hub's number of neighbours, as a multiple of the mean.
	hubDegree = 20
	// fewestForShallow is the number of vertices from which shallow cycles run.
	fewestForShallow = 2000
	// fewestForHalves and fewestForStars are those for recursive bisection and for star groups.
	fewestForHalves, fewestForStars = 500, 100_000
	// fewestForFlows is the vertices in a cluster from which flows run. Annealing straightens short borders by itself.
	fewestForFlows = 900
)

// One cycle.
const (
	// seedTries is how many starts compete on the coarsest level, and bisectionTries how many cycles for a bisection.
	seedTries, bisectionTries = 3, 2
	// flowReach is the cut, as a multiple of the best so far, up to which a cycle ends with flows.
	flowReach = 1.1
	// coldest is the last temperature of an annealing.
	coldest = 0.06
	// After a sweep a price changes by priceStep over the square root of the number of sweeps.
	priceStep, largestPriceStep = 1.0, 0.2
	// spareCapacity is the share by which a resource may be passed on the coarsest levels.
	spareCapacity = 0.04
	// leastImbalance is what each step of a recursive bisection is allowed, however tight the budgets.
	leastImbalance = 0.02
	// recutShare is what it costs to split a net that is cut already, as a share of its weight.
	recutShare = 0.5
)

// The styles of the first cycles, which serve most inputs at little cost.
var (
	quickGraphStyle = style{
		texture: texture{growth: 10, loyalty: 0.6, byShare: true},
		grain:   0.2, sweeps: 8, heat: 0.35, coarseHeat: 0.5,
		optimism: 0.2, price: 1, fewest: 60, tries: seedTries, corridor: 0.15,
	}
	// bisectionStyle serves each step of a recursive bisection.
	bisectionStyle = style{
		texture: texture{growth: 10, loyalty: 0.45, byShare: true},
		grain:   0.08, sweeps: 10, heat: 0.5, coarseHeat: 0.7, price: 1, fewest: 60, tries: seedTries,
	}
	// A hypergraph's good cuts are easily lost in coarsening.
	quickNetStyle = style{
		texture: texture{growth: 5, loyalty: 0.6, byShare: true},
		grain:   0.08, sweeps: 8, heat: 0.35, coarseHeat: 0.5,
		optimism: 0.2, price: 1, fewest: 100, tries: seedTries, corridor: 0.15,
	}
)

// The ranges from which later cycles draw their styles. Each recipe after the first changes only what it names.
var (
	freshRecipe = recipe{
		growth: span{3, 12}, loyalty: span{0.3, 0.8}, grain: span{0.1, 0.45},
		heat: span{0.3, 0.75}, coarseHeat: span{0.3, 1.5},
		optimism: span{0, 0.3}, price: span{0.4, 6}, corridor: span{0.08, 0.4},
	}
	// A plain graph has low barriers, and more heat only undoes what the coarse levels found.
	graphRecipe = recipe{heat: span{0.25, 0.62}}
	// A hypergraph is dear to anneal on every level, so it gets fewer.
	netRecipe = recipe{growth: span{5, 16}}
	// Under rules the coarsest level decides which host goes where. It must be small, and hot.
	packingRecipe = recipe{growth: span{3, 8}, grain: span{0.18, 0.35}, heat: span{0.45, 0.75}, coarseHeat: span{0.6, 1.3}}
	halvesRecipe  = recipe{growth: span{4, 8}, grain: span{0.1, 0.3}, heat: span{0.4, 0.6}, coarseHeat: span{0.4, 0.7}}
	hubRecipe     = recipe{loyalty: span{0, 0.6}, heat: span{0.15, 0.45}}
	// A cycle that should keep most of a solution is cooler.
	keepRecipe = recipe{grain: span{0.02, 0.5}, heat: span{0.12, 0.5}, coarseHeat: span{0.12, 0.8}, optimism: span{-0.3, 0.2}}
	// spareClusters is how many clusters a recursive bisection plans beyond the least number.
	spareClusters = span{0, 0.4}
	// keepSweeps multiplies the length of its annealings.
	keepSweeps = span{0.7, 3}
)

// How limits and goals are priced.
const (
	// baseShare is the least price of a unit of size, as a share of the cut per unit of size.
	baseShare = 0.3
	// breachPrice is what a move's usual breach of a whole measure's limit is priced like, in vertices' shares of the cut.
	breachPrice = 0.5
	// breachMemory is for how many sweeps a move that went against such a limit is not asked about again.
	breachMemory = 4
	// fewestShed is how many interior vertices are offered a move after a sweep, under a user's measure.
	fewestShed = 64
	// totalWork multiplies the work where the goal is a total, whose terms are followed beside the boundary's.
	totalWork = 1.6
	// askedWork multiplies the work where a measure is known only by its calls.
	askedWork = 2.5
)

// Parts in order.
const (
	// A fresh cycle starts from the best intervals of up to mostOrders orders at this chance, and a bisection tries bisectionOrders.
	intervalsChance, mostOrders, bisectionOrders = 0.25, 4, 4
	// A task needs about so much work, for each edge and level, to try each bisection once, and twice.
	firstBisectionWork, bothBisectionsWork = 300, 1100
	// An order of up to mostCutFreely vertices may be cut anywhere, and a longer one between blocks.
	mostCutFreely, blocksPerHost, fewestBlocks = 2100, 16, 256
	// intervalWork is the most that the intervals of one order may take.
	intervalWork = 2e7
	// orderedImbalance stands for leastImbalance. Weight can only flow on to the next part in the order.
	orderedImbalance = 0.004
	// The first cycles have quickStrictness. Up to mostLenient, coarse levels may keep backward arcs.
	quickStrictness, mostLenient = 10, 6
	// At rigidStrictness no arc turns backward. An offspring of one parent is cut anew at recutChance.
	rigidStrictness, recutChance = 1e6, 0.4
	// After a sweep an arc's own factor rises if it is backward, and otherwise falls.
	factorRise, factorFall, greatestFactor, greatestLenientFactor = 1.3, 0.9, 1e4, 100
)

var (
	// strictnesses are the prices of a backward arc, in mean crossings.
	strictnesses = span{1.5, 20}
	// Few vertices can merge without closing a cycle, so more levels pay.
	orderRecipe = recipe{heat: span{0.3, 0.7}, growth: span{2.5, 6}}
)

// The cut is charged one of cutShares of its worth beside a goal, or of totalCutShares beside a total.
var cutShares, totalCutShares = span{0.03, 1}, span{0.17, 0.37}

// mirrorRates bounds what a unit of cut is worth, beside a total whose symmetric part it is.
var mirrorRates = span{0.6, 1.15}

// The annealing with exchanges.
const (
	// A graph is dense if it has fewestDense vertices, and edges between denseShare of their pairs.
	denseShare, fewestDense = 0.12, 40
	// exchangeWork is its work, as a multiple of the allowance.
	exchangeWork = 2
	// exchangeStep is how fast its prices change.
	exchangeStep = 0.02
)

// exchangePrices are the least prices of a mean vertex's size over a limit, in usual gains. The low one
// lets weight pass between hosts. The high one holds where edges are so alike that any full cluster would grow.
var exchangePrices = [...]float64{1, 10}

// exchangeHeat is the last and the first temperature, in usual gains.
var exchangeHeat = span{0.02, 0.08}
