package proptest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// PlacementOptimum is the answer to a placement problem.
type PlacementOptimum struct {
	// Feasible reports whether any placement keeps the rules.
	Feasible bool
	// Labels gives each element's host in a best placement, or is nil.
	Labels []int
	// Value is its objective, as a [placement.Layout] has it, or +Inf.
	Value float64
	// Cut is its cut, or its Goal if the problem has one, which breaks ties in Value. Where the hosts in use are the
	// objective, the charge for moves is added to it.
	Cut float64
}

// ExhaustivePlacement solves p by trying every host for every element, in O(kⁿ). It
// assumes nothing of the boundary function, and asks a measure only for its Eval. It stops the test if p is malformed, has
// more than 16 elements, or has more than 2²⁸ placements.
func ExhaustivePlacement(t TB, p placement.Problem) PlacementOptimum {
	t.Helper()
	requirePlaceable(t, p)
	const mostPlacements = 1 << 28
	n, k := p.Boundary.Len(), len(p.Hosts)
	if math.Pow(float64(k), float64(n)) > mostPlacements {
		t.Fatalf("proptest: %d elements on %d hosts are too many for exhaustive search", n, k)
	}
	boundaries := tabulate(t, p.Boundary, maxClusteringLen)
	// tallies[h][mask] is what the set adds on host h, or nil if it breaks a rule there.
	tallies := make([][]*tally, k)
	for h := range tallies {
		tallies[h] = make([]*tally, len(boundaries))
		for mask, boundary := range boundaries {
			if own, err := tallyHost(p, h, law.SetOf(n, mask), boundary); err == nil {
				tallies[h][mask] = &own
			}
		}
	}
	best, masks := PlacementOptimum{Value: math.Inf(1), Cut: math.Inf(1)}, make([]int, k)
	labels := make([]int, n)
	var fill func(h, left int, sum tally)
	fill = func(h, left int, sum tally) {
		if h == k {
			best.keepBetter(t, p, sum, masks, labels)
			return
		}
		for mask := left; ; mask = (mask - 1) & left {
			if own := tallies[h][mask]; own != nil {
				masks[h] = mask
				fill(h+1, left^mask, sum.plus(*own))
			}
			// The last host takes all that is left.
			if mask == 0 || h == k-1 {
				return
			}
		}
	}
	fill(0, len(boundaries)-1, tally{})
	return best
}

// keepBetter takes the elements of each host as a mask. labels is scratch.
func (best *PlacementOptimum) keepBetter(t TB, p placement.Problem, sum tally, masks, labels []int) {
	for h, mask := range masks {
		for ; mask != 0; mask &= mask - 1 {
			labels[bits.TrailingZeros(uint(mask))] = h
		}
	}
	var broken error
	sum.cut, broken = criteria{p.Limits, p.Goal}.read(asPlacement(p, labels), sum.cut)
	if errors.Is(broken, errNaN) {
		t.Fatalf("proptest: %v", broken)
	}
	// Values this close differ by rounding alone.
	const rounding = 1e-12
	value, cut := sum.objective(p)
	better := value < best.Value
	if value == best.Value || capability.Finite(best.Value) && math.Abs(value-best.Value) <= rounding*math.Abs(best.Value) {
		better = cut < best.Cut
	}
	if broken == nil && (better || !best.Feasible) {
		*best = PlacementOptimum{Feasible: true, Labels: slices.Clone(labels), Value: value, Cut: cut}
	}
}

// CheckPlacement fails t unless labels, an index in p.Hosts for each element, keeps
// every rule of p, and returns its objective. It shares no code with package
// placement, and takes a problem of any size.
func CheckPlacement(t TB, p placement.Problem, labels []int) (value float64) {
	t.Helper()
	requirePlaceable(t, p)
	value, err := measurePlacement(p, labels)
	if errors.Is(err, errBadLabels) {
		t.Fatalf("%v", err)
	} else if err != nil {
		t.Errorf("%v", err)
	}
	return value
}

var errBadLabels = errors.New("the labels do not give each element a host")

// measurePlacement returns the objective, and the first rule that is broken.
func measurePlacement(p placement.Problem, labels []int) (value float64, broken error) {
	n := p.Boundary.Len()
	if len(labels) != n || slices.ContainsFunc(labels, func(h int) bool { return h < 0 || h >= len(p.Hosts) }) {
		return math.NaN(), fmt.Errorf("%w: they are %s, for %d elements on %d hosts", errBadLabels, law.Brief(labels), n, len(p.Hosts))
	}
	var sum tally
	for h := range p.Hosts {
		members := settheory.NewSet(n, slices.DeleteFunc(elements(n), func(i int) bool { return labels[i] != h })...)
		boundary, err := capability.Eval(p.Boundary, members)
		own, fault := tallyHost(p, h, members, boundary)
		if err = cmp.Or(err, fault); err != nil && broken == nil {
			broken = fmt.Errorf("host %q with %s: %w", hostName(p, h), law.Format(members, p.Name), err)
		}
		sum = sum.plus(own)
	}
	var limit error
	sum.cut, limit = criteria{p.Limits, p.Goal}.read(asPlacement(p, labels), sum.cut)
	value, _ = sum.objective(p)
	return value, cmp.Or(broken, limit)
}

func asPlacement(p placement.Problem, labels []int) measure.Partition {
	return measure.Partition{Labels: labels, Parts: len(p.Hosts), UsedOnly: p.Minimize == placement.HostsUsed}
}

// tally is what some hosts add to the objectives. A goal takes the place of the whole cut.
type tally struct{ load, cut, hosts, moves float64 }

func (a tally) plus(b tally) tally {
	return tally{max(a.load, b.load), a.cut + b.cut, a.hosts + b.hosts, a.moves + b.moves}
}

func (a tally) objective(p placement.Problem) (value, cut float64) {
	charge := p.MoveCost * a.moves
	switch p.Minimize {
	case placement.MaxLoad:
		return a.load + charge, a.cut
	case placement.Cut:
		return a.cut + charge, 0
	default:
		return a.hosts, a.cut + charge
	}
}

func hostName(p placement.Problem, h int) string { return cmp.Or(p.Hosts[h].Name, strconv.Itoa(h)) }

// tallyHost measures host h with the set s, and returns the first rule that this breaks.
func tallyHost(p placement.Problem, h int, s settheory.Set, boundary float64) (tally, error) {
	if s.Len() == 0 {
		return tally{}, nil
	}
	host := p.Hosts[h]
	sized := clustering.Problem{Weights: p.Weights, BoundaryScale: host.BoundaryScale, WeightOnly: host.WeightOnly}
	own, size := tally{cut: boundary / 2, hosts: 1}, boundaryScale(sized)*boundary
	for i := range s.All() {
		size += weightOf(sized, i)
		for other := 0; p.Start != nil && other < len(p.Hosts); other++ {
			if other != h && hostName(p, other) == p.Start[i] {
				own.moves++
			}
		}
	}
	if own.load = size / host.Budget; p.Minimize != placement.MaxLoad && !fits(size, host.Budget) {
		return own, fmt.Errorf("its size of %v is over the budget of %v", size, host.Budget)
	}
	for _, resource := range slices.Sorted(maps.Keys(host.Capacity)) {
		if used := total(p.Resources[resource], s); !fits(used, host.Capacity[resource]) {
			return own, fmt.Errorf("its %s of %v is over the capacity of %v", resource, used, host.Capacity[resource])
		}
	}
	return own, cmp.Or(brokenGroup(p, s), brokenWish(p, h, s))
}

func brokenGroup(p placement.Problem, s settheory.Set) error {
	outside := func(i int) bool { return !s.Contains(i) }
	for _, group := range p.Together {
		if slices.ContainsFunc(group, s.Contains) && slices.ContainsFunc(group, outside) {
			return fmt.Errorf("it splits the Together group %v", group)
		}
	}
	for _, group := range p.Apart {
		if held := slices.DeleteFunc(slices.Clone(group), outside); len(held) > 1 {
			return fmt.Errorf("the elements %v must be apart", held)
		}
	}
	for _, i := range p.Isolated {
		group := settheory.NewSet(s.GroundSize(), joinedTo(i, p.Together)...)
		if s.Contains(i) && s.Intersection(group).Len() < s.Len() {
			return fmt.Errorf("element %d must be isolated", i)
		}
	}
	return nil
}

func brokenWish(p placement.Problem, h int, s settheory.Set) error {
	for i := range s.All() {
		if pin, pinned := p.Pins[i]; pinned && pin != hostName(p, h) {
			return fmt.Errorf("element %d is pinned to %q", i, pin)
		}
		for _, tag := range p.Needs[i] {
			if !slices.Contains(p.Hosts[h].Tags, tag) {
				return fmt.Errorf("element %d needs the tag %q", i, tag)
			}
		}
	}
	return nil
}

func requirePlaceable(t TB, p placement.Problem) {
	t.Helper()
	pinned, needy := slices.Collect(maps.Keys(p.Pins)), slices.Collect(maps.Keys(p.Needs))
	named := slices.Concat(p.Together, p.Apart, [][]int{p.Isolated, pinned, needy})
	requireWellFormed(t, clustering.Problem{Boundary: p.Boundary, Weights: p.Weights, Together: named, Limits: p.Limits})
	n := p.Boundary.Len()
	if len(p.Hosts) == 0 {
		t.Fatalf("proptest: the problem has no Hosts")
	}
	if p.Start != nil && len(p.Start) != n {
		t.Fatalf("proptest: the problem's Start has %d hosts for %d elements", len(p.Start), n)
	}
	for h, host := range p.Hosts {
		if !(host.Budget > 0) {
			t.Fatalf("proptest: host %q has the budget %v, which is not positive", hostName(p, h), host.Budget)
		}
		for resource := range host.Capacity {
			if len(p.Resources[resource]) != n {
				t.Fatalf("proptest: the resource %q has %d amounts for %d elements",
					resource, len(p.Resources[resource]), n)
			}
		}
	}
}
