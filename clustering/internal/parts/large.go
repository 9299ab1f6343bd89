package parts

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// mostExamined is the most pins that a term may have to be walked pin by pin, which
// takes time quadratic in them. A larger term is treated as a rest is.
const mostExamined = 1024

// largeTerm is a term that is known only by calls. Its methods work on its symmetric
// part, at a set of pins that changes by flips and that each leaves empty.
type largeTerm struct {
	index int
	// scope holds distinct elements, and cost takes a set of their positions.
	scope []int
	cost  func(settheory.Set) float64
	// shared says that cost has a buffer, so that it serves one goroutine at a time.
	shared bool

	empty, full     float64
	inside, outside settheory.Set
	// alone holds the value of each pin alone, once it has been asked for.
	alone []float64
	// largest is the greatest magnitude that its calls gave, and err the first value that was not finite.
	largest float64
	calls   int
	err     error
}

func newLargeTerm(read terms.Term, given submodular.Term) *largeTerm {
	t := &largeTerm{index: read.Index, scope: slices.Clone(given.Scope), cost: given.Cost}
	if len(read.Pins) < len(given.Scope) {
		t.scope, t.cost, t.shared = flat.Convert[int](read.Pins), read.Clone().Evaluator(), true
	}
	t.inside, t.outside = settheory.NewSet(len(t.scope)), settheory.FullSet(len(t.scope))
	t.empty, t.full = t.call(t.inside), t.call(t.outside)
	return t
}

func (t *largeTerm) call(s settheory.Set) float64 {
	if t.err != nil {
		return 0
	}
	t.calls++
	value := t.cost(s)
	if !capability.Finite(value) {
		t.err = fmt.Errorf("its cost is %v with %d elements inside", value, s.Len())
		return 0
	}
	t.largest = max(t.largest, math.Abs(value))
	return value
}

// failure explains the error of t. The function may know better, as when its calls have run out.
func (p *Parts) failure(t *largeTerm) error {
	if err := capability.Err(p.f); err != nil {
		return fmt.Errorf("evaluating the boundary: %w", err)
	}
	return fmt.Errorf("the boundary function's terms: term %d: %w", t.index, t.err)
}

func (t *largeTerm) flip(pin int) {
	t.inside.Flip(pin)
	t.outside.Flip(pin)
}

func (t *largeTerm) value() float64 {
	return symmetricPart(t.call(t.inside), t.call(t.outside), t.empty, t.full)
}

// flipped returns the value with one pin flipped.
func (t *largeTerm) flipped(pin int) float64 {
	t.flip(pin)
	defer t.flip(pin)
	return t.value()
}

func (t *largeTerm) singletons() []float64 {
	for pin := len(t.alone); pin < len(t.scope); pin++ {
		t.alone = append(t.alone, t.flipped(pin))
	}
	return t.alone
}

// prefixes returns the value of each prefix of an order of all the pins, from the empty one on.
func (t *largeTerm) prefixes(order []int) []float64 {
	values := make([]float64, len(order)+1)
	for k, pin := range order {
		t.flip(pin)
		values[k+1] = t.value()
	}
	t.inside, t.outside = t.outside, t.inside
	return values
}

// asNet proves from 2k values that every split of the k pins costs the same, w. It
// needs each pin alone, and pin 0 with each other, to cost w. No pin then adds to
// {0}, so by submodularity none adds to a set with 0, and no split costs more than w.
// By symmetry no pin takes from a set without 0, so none costs less.
func (t *largeTerm) asNet() (weight float64, ok bool) {
	weight = t.flipped(0)
	for pin := 1; pin < len(t.scope); pin++ {
		t.flip(0)
		paired := t.flipped(pin)
		t.flip(0)
		if paired != weight || t.flipped(pin) != weight {
			return 0, false
		}
	}
	return weight, weight >= 0
}

// guess returns a function of a count that has the term's mean values along some random orders,
// which is right if the term depends on its count alone. With no orders, it takes the term for a net.
// It returns nil if the term depends so much on which pins are inside that it must be learnt.
func (t *largeTerm) guess(chains int) []float64 {
	// Above this, the gains of pins that come one after the other have little in common.
	const mostRoughness = 0.2
	k := len(t.scope)
	if k > mostExamined {
		return nil
	}
	if chains < 1 {
		return slices.Concat([]float64{0}, slices.Repeat([]float64{max(t.flipped(0), 0)}, k-1), []float64{0})
	}
	random := rand.New(rand.NewPCG(uint64(t.index), uint64(k)))
	mean, roughness := make([]float64, k+1), 0.0
	for range chains {
		order := random.Perm(k)
		values := t.prefixes(order)
		floats.AddScaled(mean, 1/float64(chains), values)
		roughness += t.roughness(order, values) / float64(chains)
	}
	if roughness > mostRoughness {
		return nil
	}
	mean[1] = floats.Sum(t.singletons()) / float64(k)
	mean[k-1] = mean[1]
	return concaveFit(mean)
}

// roughness is the mean rise from one gain of an order to the next, each as a share of its pin's
// value alone, and doubled. Gains by count only fall. In a sparse graph they go up and down by about half.
func (t *largeTerm) roughness(order []int, values []float64) float64 {
	rises, count, before := 0.0, 1.0, 1.0
	for k, pin := range order {
		if alone := t.singletons()[pin]; alone > 0 {
			share := (values[k+1] - values[k]) / alone
			rises += max(share-before, 0)
			count, before = count+1, share
		}
	}
	return 2 * rises / count
}

// concaveFit returns symmetric, concave values by count that are close to the given ones, which are 0 at both ends.
func concaveFit(values []float64) []float64 {
	// A run is some gains in a row that are replaced by their mean, so that the means fall.
	type run struct{ sum, count float64 }
	k := len(values) - 1
	var runs []run
	for j := 1; j <= k/2; j++ {
		next := run{(values[j] - values[j-1] + values[k-j] - values[k-j+1]) / 2, 1}
		for last := len(runs) - 1; last >= 0 && runs[last].sum*next.count < next.sum*runs[last].count; last-- {
			next, runs = run{next.sum + runs[last].sum, next.count + runs[last].count}, runs[:last]
		}
		runs = append(runs, next)
	}
	fit, j := make([]float64, k+1), 0
	for _, r := range runs {
		for range int(r.count) {
			j++
			fit[j] = fit[j-1] + max(r.sum/r.count, 0)
			fit[k-j] = fit[j]
		}
	}
	return fit
}

// addFloor adds nets whose cut is nowhere above the term.
//
// Take the pins in any order, and let v be the first that a split parts from the first
// pin. The pins before v are all on the other side, so by submodularity the split costs at
// least half of what v saves by joining them. Pins that cost more alone save more, and go first.
func (t *largeTerm) addFloor(b *builder) {
	if len(t.scope) > mostExamined {
		return
	}
	alone, order := t.singletons(), flat.Convert[int](flat.Identity(len(t.scope)))
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(alone[v], alone[u]) })
	values := t.prefixes(order)
	pins, proved := make([]int32, len(order)), make([]float64, len(order))
	for k, pin := range order {
		pins[k] = int32(t.scope[pin])
		proved[k] = (values[k]+alone[pin]-values[k+1])/2 - 8*rounding*t.largest
	}
	NestedNets(pins, proved[1:], func(weight float64, pins []int32) { b.addPlain(weight, pins...) })
}

// NestedNets adds a few nets on prefixes of pins. A split cuts at most proved[k] of their
// weight, if pins[k+1] is the first pin that it parts from pins[0].
func NestedNets(pins []int32, proved []float64, add func(weight float64, pins []int32)) {
	// A rise of less than this factor is not worth a net.
	const step = 1.25
	least := slices.Clone(proved)
	for k := 1; k < len(least); k++ {
		least[k] = min(least[k], least[k-1])
	}
	below := 0.0
	for k, weight := range slices.Backward(least) {
		if weight > step*below {
			add(weight-below, pins[:k+2])
			below = weight
		}
	}
}
