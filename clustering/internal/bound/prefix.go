package bound

import (
	"math"
	"math/bits"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// prefix is the start of an ordering.
type prefix struct {
	f   *countedFunction
	set settheory.Set
	// value is the boundary of set, and empty that of no elements.
	value, empty float64
	single       []float64
	// joined remembers the value of the prefix with each element that was tried.
	joined map[int]float64
	// cursor, if the function has one, stands at the prefix. It only suggests elements.
	cursor submodular.Cursor
}

// attachment returns d(prefix, group), less the noise, and the value of their union.
func (p *prefix) attachment(group ...int) (attachment, joined float64) {
	s, v := settheory.NewSet(p.set.GroundSize(), group...), group[0]
	alone := p.single[v]
	joined, known := p.joined[v]
	if len(group) > 1 || math.IsNaN(alone) {
		alone = p.f.Eval(s)
	}
	if len(group) > 1 || !known {
		joined = p.f.Eval(s.Union(p.set))
	}
	p.f.largest = max(p.f.largest, alone)
	if len(group) == 1 {
		p.single[v], p.joined[v] = alone, joined
	}
	return (p.value+alone-joined)/2 - p.f.noise(), joined
}

// strongest returns the place of the element that is most attached to the prefix.
func (p *prefix) strongest(rest []int) (best int) {
	most := 0.0
	for i := 0; i < len(rest) && !p.f.stopped(); i++ {
		if attachment, _ := p.attachment(rest[i]); attachment > most {
			best, most = i, attachment
		}
	}
	return best
}

// attached returns the place of some element that is attached to the prefix. On
// a graph it finds one if there is one. Near elements tend to have near numbers,
// so it tries a few from the given place on before it bisects.
func (p *prefix) attached(rest []int, near int) int {
	if at, found := p.suggested(rest, near); found {
		return at
	}
	for i := range min(len(rest), bits.Len(uint(len(rest)))) {
		if attachment, _ := p.attachment(rest[(near+i)%len(rest)]); attachment > 0 || p.f.stopped() {
			return (near + i) % len(rest)
		}
	}
	from, to := 0, len(rest)
	for to-from > 1 && !p.f.stopped() {
		middle := (from + to) / 2
		if attachment, _ := p.attachment(rest[from:middle]...); attachment > 0 {
			to = middle
		} else {
			from = middle
		}
	}
	return from
}

// suggested looks for an attached element by gains, which are far cheaper than values of large sets.
func (p *prefix) suggested(rest []int, near int) (at int, found bool) {
	const gainsPerCall = 64
	for i := 0; p.cursor != nil && i < len(rest); i++ {
		if i%gainsPerCall == gainsPerCall-1 {
			p.f.left--
			if p.f.stopped() {
				break
			}
		}
		at = (near + i) % len(rest)
		v := rest[at]
		gain := p.cursor.Gain(v)
		if !capability.Finite(gain) {
			p.f.fail(blackbox.CursorError(p.f.Function, gain, p.set, v))
			break
		}
		if gain < (p.single[v]-p.empty)*(1-1e-9) {
			attachment, _ := p.attachment(v)
			return at, attachment > 0
		}
	}
	return 0, false
}
