package proptest_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// guess is a way to look for a minimiser. Like a sound one, it stops when its context ends.
type guess func(ctx context.Context, f submodular.Function) set

// claiming is sound on up to 10 elements. On more it gives the guess, as proved or as unproved.
func claiming(find guess, proved bool) submodular.MinimizerFunc {
	return func(ctx context.Context, f submodular.Function) (minimum, error) {
		if f.Len() <= 10 {
			return submodular.FujishigeWolfe().Minimize(ctx, f)
		}
		best := find(ctx, f)
		m := minimum{Set: best, Value: f.Eval(best), LowerBound: math.Inf(-1), Proved: proved}
		if proved {
			m.LowerBound = m.Value
		}
		return m, ctx.Err()
	}
}

// tugsOfWar is eight heavy paths, each pulled in at one end and out at the other. The pull wins narrowly on every other one.
func (d draw) tugsOfWar() (f submodular.Function, least float64) {
	const paths, length = 8, 16
	order, margin := d.Perm(paths*length), pick(d, 1e-2, 1e-3, 1e-4)
	return oracle.Func(len(order), func(s set) (value float64) {
		for p := range paths {
			path := order[p*length:][:length]
			for k := 1; k < length; k++ {
				value += float64(2+k%5) * parts(s, path[k-1], path[k])
			}
			value += indicator(s.Contains(path[0])) - (1+margin*float64(1-p%2*2))*indicator(s.Contains(path[length-1]))
		}
		return value
	}), -margin * paths / 2
}

// minimizerFault's guesses try harder at each size, by a level from 0 to 2.
func minimizerFault(name string, build func(d draw, level int) guess) faultKind {
	return faultKind{"minimiser: " + name, func(d draw) func(testing.TB) {
		find := build(d, int(math.Log10(float64(d.n))+0.5)-1)
		witness, least := d.tugsOfWar()
		if witness.Eval(find(context.Background(), witness)) < least*(1-1e-6) {
			return nil
		}
		m := claiming(find, d.IntN(2) == 0)
		return func(t testing.TB) { proptest.CheckMinimizer(t, m) }
	}}
}

// lowest keeps the set of least value among those that it is shown.
type lowest struct {
	set   set
	value float64
}

func (l *lowest) see(s set, value float64) {
	if l.set.GroundSize() == 0 || value < l.value {
		*l = lowest{s.Clone(), value}
	}
}

func firstSets(count int) guess {
	return func(ctx context.Context, f submodular.Function) set {
		var best lowest
		left := count
		for s := range settheory.Subsets(min(f.Len(), 20)) {
			whole := settheory.NewSet(f.Len(), s.Members()...)
			best.see(whole, f.Eval(whole))
			if left--; left == 0 || ctx.Err() != nil {
				break
			}
		}
		return best.set
	}
}

// descents flips single elements while that helps: from ∅, from V, and then from random sets.
func descents(starts int, seed uint64) guess {
	return func(ctx context.Context, f submodular.Function) set {
		var best lowest
		n, random := f.Len(), rand.New(rand.NewPCG(seed, 0))
		for start := 0; start < starts && (start == 0 || ctx.Err() == nil); start++ {
			size := random.IntN(n + 1)
			if start < 2 {
				size = start * n
			}
			s := settheory.NewSet(n, random.Perm(n)[:size]...)
			value := f.Eval(s)
			for i, sinceGain := 0, 0; sinceGain < n; i, sinceGain = (i+1)%n, sinceGain+1 {
				s.Flip(i)
				if next := f.Eval(s); next < value {
					value, sinceGain = next, 0
				} else {
					s.Flip(i)
				}
			}
			best.see(s, value)
		}
		return best.set
	}
}

// frankWolfe takes so many steps towards the least norm, with exact line search, and keeps the best level set of any.
func frankWolfe(steps int) guess {
	return func(ctx context.Context, f submodular.Function) set {
		n := f.Len()
		best := lowest{settheory.NewSet(n), f.Eval(settheory.NewSet(n))}
		x, vertex, values, order := make([]float64, n), make([]float64, n), make([]float64, n+1), settheory.FullSet(n).Members()
		for step := 0; step < steps && ctx.Err() == nil; step++ {
			slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
			submodular.Prefixes(f, order, values)
			at := slices.Index(values, slices.Min(values))
			best.see(settheory.NewSet(n, order[:at]...), values[at])
			var along, squared float64
			for k, i := range order {
				vertex[i] = values[k+1] - values[k]
				along, squared = along+x[i]*(x[i]-vertex[i]), squared+(x[i]-vertex[i])*(x[i]-vertex[i])
			}
			share := 1.0
			if step > 0 {
				share = min(1, max(0, along/cmp.Or(squared, 1)))
			}
			for i := range x {
				x[i] += share * (vertex[i] - x[i])
			}
		}
		return best.set
	}
}

var minimizerFaults = []faultKind{
	minimizerFault("searches only the first 2¹⁰, 2¹³ or 2¹⁶ sets", func(_ draw, level int) guess { return firstSets(1 << (10 + 3*level)) }),
	minimizerFault("descends from 2, 20 or 200 starts", func(d draw, level int) guess {
		return descents([]int{2, 20, 200}[level], d.Uint64())
	}),
	minimizerFault("takes 200, 600 or 2,000 Frank–Wolfe steps", func(_ draw, level int) guess {
		return frankWolfe([]int{200, 600, 2000}[level])
	}),
	{"minimiser: looks at its context only on entry", func(draw) func(testing.TB) {
		deaf := submodular.MinimizerFunc(func(ctx context.Context, f submodular.Function) (minimum, error) {
			if err := ctx.Err(); err != nil {
				return minimum{}, err
			}
			return submodular.FujishigeWolfe().Minimize(context.Background(), f)
		})
		return func(t testing.TB) { proptest.CheckMinimizer(t, deaf) }
	}},
}
