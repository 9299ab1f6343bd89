package proptest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/submodular"
)

// withCursor is a cut that offers only the given cursors.
type withCursor struct {
	submodular.Function
	newCursor func(start set) submodular.Cursor
}

func (f withCursor) NewCursor(start set) submodular.Cursor { return f.newCursor(start) }

// hooked is a sound cursor whose methods a fault may replace.
type hooked struct {
	sound   submodular.GroupCursor
	current set
	value   func() float64
	gain    func(i int) float64
	flip    func(i int)
	group   func(group []int) float64
}

func (c *hooked) Value() float64                { return c.value() }
func (c *hooked) Gain(i int) float64            { return c.gain(i) }
func (c *hooked) GroupGain(group []int) float64 { return c.group(group) }

func (c *hooked) Flip(i int) {
	c.flip(i)
	c.current.Flip(i)
}

// spoiltCursors returns a cut whose every cursor spoil has changed.
func spoiltCursors(cut submodular.Function, spoil func(*hooked)) withCursor {
	return withCursor{cut, func(start set) submodular.Cursor {
		sound := submodular.NewCursor(cut, start)
		c := &hooked{sound, start.Clone(), sound.Value, sound.Gain, sound.Flip, sound.GroupGain}
		spoil(c)
		return c
	}}
}

// cursorFault's witness drives a cursor made at ∅, given the ends of an edge. The fault is
// confirmed if the cursor then misprices ∅, the first end or both.
func cursorFault(name string, build func(d draw, i int) (spoil spoiler, witness driver)) faultKind {
	return faultKind{"cursor: " + name, func(d draw) func(testing.TB) {
		g := d.graph()
		cut, e := g.Cut(), g.Edges[d.IntN(len(g.Edges))]
		spoil, witness := build(d, e.From)
		f := spoiltCursors(cut, spoil)
		c := f.NewCursor(d.set()).(*hooked)
		witness(c, e.To)
		off := func(got, want float64) bool { return math.Abs(got-want) > 1e-8*cut.TotalWeight() }
		pair := []int{e.From, e.To}
		return checkIf(off(c.Gain(e.From), c.sound.Gain(e.From)) || off(c.Value(), cut.Eval(c.current)) ||
			c.current.IsEmpty() && off(c.GroupGain(pair), cut.Eval(d.set(pair...))), f)
	}}
}

type (
	spoiler = func(*hooked)
	driver  = func(c submodular.Cursor, j int)
)

// wrongGainWhen makes the gain 0 where wrong says so.
func wrongGainWhen(wrong func(current set, i int) bool) spoiler {
	return func(c *hooked) {
		c.gain = func(i int) float64 { return c.sound.Gain(i) * indicator(!wrong(c.current, i)) }
	}
}

// flipOthers flips count elements other than i.
func flipOthers(i, count int) driver {
	return func(c submodular.Cursor, _ int) {
		for j, left := 0, count; left > 0; j++ {
			if j != i {
				c.Flip(j)
				left--
			}
		}
	}
}

func keepsLastGain(c *hooked) {
	last, kept := -1, 0.0
	c.gain = func(i int) float64 {
		if i != last {
			last, kept = i, c.sound.Gain(i)
		}
		return kept
	}
	c.flip = func(i int) {
		if c.sound.Flip(i); i == last {
			last = -1
		}
	}
}

func wrongAfter(flips int) spoiler {
	return func(c *hooked) {
		count := 0
		c.flip = func(i int) { c.sound.Flip(i); count++ }
		c.value = func() float64 { return c.sound.Value() + indicator(count >= flips) }
	}
}

var wrongForLastMember = wrongGainWhen(func(s set, i int) bool { return s.Len() == 1 && s.Contains(i) })

var capabilityFaults = []faultKind{
	cursorFault("keeps its last gain when another element flips", func(_ draw, i int) (spoiler, driver) {
		return keepsLastGain, func(c submodular.Cursor, j int) { c.Gain(i); c.Flip(j) }
	}),
	cursorFault("keeps a gain through one flip, but not two", func(_ draw, i int) (spoiler, driver) {
		return func(c *hooked) {
			last, kept, age := -1, 0.0, 0
			c.gain = func(i int) float64 {
				if i != last || age > 1 {
					last, kept, age = i, c.sound.Gain(i), 0
				}
				return kept
			}
			c.flip = func(i int) { c.sound.Flip(i); age += 1 + int(indicator(i == last)) }
		}, func(c submodular.Cursor, j int) { c.Gain(i); c.Flip(j) }
	}),
	cursorFault("flips by the last gain asked for", func(_ draw, i int) (spoiler, driver) {
		return func(c *hooked) {
			value, pending := c.sound.Value(), math.NaN()
			c.value = func() float64 { return value }
			c.gain = func(i int) float64 { pending = c.sound.Gain(i); return pending }
			c.flip = func(i int) {
				if math.IsNaN(pending) {
					pending = c.sound.Gain(i)
				}
				value, pending = value+pending, math.NaN()
				c.sound.Flip(i)
			}
		}, func(c submodular.Cursor, j int) { c.Flip(j); c.Gain(j); c.Flip(i) }
	}),
	cursorFault("wrong after 100 to 4,000 flips", func(d draw, i int) (spoiler, driver) {
		flips := int(100 * math.Pow(40, d.Float64()))
		return wrongAfter(flips), func(c submodular.Cursor, _ int) {
			for range flips {
				c.Flip(i)
			}
		}
	}),
	cursorFault("wrong once an element has flipped 256 times", func(_ draw, i int) (spoiler, driver) {
		return func(c *hooked) {
				counts := map[int]int{}
				c.flip = func(i int) { c.sound.Flip(i); counts[i]++ }
				c.gain = func(i int) float64 { return c.sound.Gain(i) * indicator(counts[i] < 256) }
			}, func(c submodular.Cursor, _ int) {
				for range 256 {
					c.Flip(i)
				}
			}
	}),
	cursorFault("wrong for removing the last member", func(_ draw, i int) (spoiler, driver) {
		return wrongForLastMember, func(c submodular.Cursor, _ int) { c.Flip(i) }
	}),
	cursorFault("wrong at one size", func(d draw, i int) (spoiler, driver) {
		size := pick(d, d.n-1, d.IntN(d.n))
		return wrongGainWhen(func(s set, j int) bool { return s.Len() == size && !s.Contains(j) }), flipOthers(i, size)
	}),
	cursorFault("wrong for removing one element", func(_ draw, i int) (spoiler, driver) {
		return wrongGainWhen(func(s set, j int) bool { return j == i && s.Contains(j) }), func(c submodular.Cursor, _ int) { c.Flip(i) }
	}),
	cursorFault("wrong once it has been at V", func(d draw, i int) (spoiler, driver) {
		return func(c *hooked) {
			filled := false
			c.flip = func(i int) { c.sound.Flip(i); filled = filled || c.current.Len() == d.n-1 && !c.current.Contains(i) }
			c.value = func() float64 { return c.sound.Value() + indicator(filled && c.current.Len() < d.n) }
		}, func(c submodular.Cursor, j int) { flipOthers(i, d.n-1)(c, j); c.Flip(i); c.Flip(j) }
	}),
	cursorFault("sums in float32", func(d draw, i int) (spoiler, driver) {
		return func(c *hooked) {
			start, sum := c.sound.Value(), float32(0)
			c.flip = func(i int) { sum += float32(c.sound.Gain(i)); c.sound.Flip(i) }
			c.value = func() float64 { return start + float64(sum) }
		}, flipOthers(i, d.n/2)
	}),
	cursorFault("adds up single gains for a group", func(draw, int) (spoiler, driver) {
		return func(c *hooked) {
			c.group = func(group []int) (sum float64) {
				for _, i := range group {
					sum += c.sound.Gain(i)
				}
				return sum
			}
		}, func(submodular.Cursor, int) {}
	}),
	{"cursor: shares a cache of gains with the others", func(d draw) func(testing.TB) {
		g, cache := d.graph(), map[int]float64{}
		f := spoiltCursors(g.Cut(), func(c *hooked) {
			clear(cache)
			c.flip = func(i int) { c.sound.Flip(i); clear(cache) }
			c.gain = func(i int) float64 {
				if _, known := cache[i]; !known {
					cache[i] = c.sound.Gain(i)
				}
				return cache[i]
			}
		})
		e := g.Edges[0]
		one, other := f.NewCursor(d.set()), f.NewCursor(d.set(e.To))
		other.Gain(e.From)
		return checkIf(one.Gain(e.From) != f.Eval(d.set(e.From)), f)
	}},
	cursorFault("keeps gains under a stamp of 8 bits", func(d draw, i int) (spoiler, driver) {
		// Some stamps skip zero, which marks a gain that was never kept.
		period := pick(d, 256, 255)
		return func(c *hooked) {
				kept, stamps, now := map[int]float64{}, map[int]int{}, 1
				c.flip = func(i int) { c.sound.Flip(i); now = 1 + now%period }
				c.gain = func(i int) float64 {
					if stamps[i] != now {
						kept[i], stamps[i] = c.sound.Gain(i), now
					}
					return kept[i]
				}
			}, func(c submodular.Cursor, j int) {
				c.Gain(i)
				c.Flip(j)
				for range period - 1 {
					c.Flip(slices.IndexFunc([]int{0, 1, 2}, func(k int) bool { return k != i && k != j }))
				}
			}
	}),
	{"cursor: takes its storage from a ring of 3 to 256", func(d draw) func(testing.TB) {
		cut, ring, made := d.graph().Cut(), make([]submodular.Cursor, pick(d, 3, 4, 8, 16, 64, 256)), 0
		f := withCursor{cut, func(start set) submodular.Cursor {
			made++
			slot := &ring[made%len(ring)]
			*slot = cut.NewCursor(start)
			return borrowed{slot}
		}}
		first := f.NewCursor(d.set())
		for range ring {
			f.NewCursor(d.half())
		}
		return checkIf(first.Value() != 0, f)
	}},
	{"Eval marks members with a stamp of 8 bits", func(d draw) func(testing.TB) {
		cut, marks, stamp := d.graph().Cut(), make([]uint8, d.n), uint8(0)
		f := oracle.Func(d.n, func(s set) float64 {
			stamp = max(1, stamp+1)
			for i := range s.All() {
				marks[i] = stamp
			}
			marked := d.set()
			for i, mark := range marks {
				if mark == stamp {
					marked.Add(i)
				}
			}
			return cut.Eval(marked)
		})
		f.Eval(d.half())
		wrong := false
		for range 255 {
			wrong = f.Eval(d.set()) != 0
		}
		return checkIf(wrong, f)
	}},
	{"Neighbors: from an old numbering, with WithStrict", func(d draw) func(testing.TB) {
		g, old, named := d.graph(), d.Perm(d.n), make([][]int, d.n)
		cut, right := g.Cut(), 0
		for _, e := range g.Edges {
			i, j := old[e.From], old[e.To]
			named[i] = append(named[i], j)
			right += int(indicator(cut.Eval(d.set(i, j)) < (cut.Eval(d.set(i))+cut.Eval(d.set(j)))*(1-1e-9)))
		}
		if 3*right > len(g.Edges) {
			return nil
		}
		f := oracle.Local(oracle.Func(d.n, cut.Eval), func(i int) []int { return named[i] })
		return func(t testing.TB) { proptest.CheckLocal(t, f, proptest.WithStrict()) }
	}},
	{"Prefixes: wrong past some length", func(d draw) func(testing.TB) {
		f, order, values := shortPrefixes{d.graph().Cut(), 1 + d.IntN(d.n-2)}, d.Perm(d.n), make([]float64, d.n+1)
		f.Prefixes(order, values)
		return checkIf(math.Abs(values[f.most+1]-f.Eval(d.set(order[:f.most+1]...))) > 1e-6, f)
	}},
	{"Hyperedges: left behind by an Eval with one more edge", func(d draw) func(testing.TB) {
		cut, ends := d.graph().Cut(), d.distinct(2)
		f := overridden{cut, plus(cut.Eval, d.edge(ends[0], ends[1], 0.01))}
		return checkIf(f.Eval(d.set(ends[0])) != cut.Eval(d.set(ends[0])), f)
	}},
}

// borrowed is a cursor whose storage may be lent to a later one.
type borrowed struct{ slot *submodular.Cursor }

func (c borrowed) Value() float64     { return (*c.slot).Value() }
func (c borrowed) Gain(i int) float64 { return (*c.slot).Gain(i) }
func (c borrowed) Flip(i int)         { (*c.slot).Flip(i) }

type shortPrefixes struct {
	submodular.Function
	most int
}

func (f shortPrefixes) Prefixes(order []int, values []float64) {
	submodular.Prefixes(f.Function, order, values)
	if len(order) > f.most {
		copy(values[f.most+1:], slices.Repeat(values[f.most:f.most+1], len(order)-f.most))
	}
}

// overridden keeps the hyperedges of a cut whose Eval it has replaced.
type overridden struct {
	submodular.Structured
	eval evaluator
}

func (f overridden) Eval(s set) float64 { return f.eval(s) }
