package law

import "github.com/symsub/symsub/settheory"

// StampPeriod is after how many steps a stamp of eight bits comes round again.
const StampPeriod = 256

// checkDeterminism evaluates each set twice, in opposite orders. The second pass
// reuses one argument, as the algorithms do, to expose a function that keeps it.
func (c *Checker) checkDeterminism() *Violation {
	first, setAt := c.table, func(mask int) settheory.Set { return SetOf(c.n, mask) }
	if first == nil {
		sample := []settheory.Set{c.Given()}
		for k, last := 0, c.Samples/2+1; k <= last; k++ {
			sample = append(sample, c.setOfSize(c.n-k*c.n/last))
		}
		for _, s := range sample {
			first = append(first, c.Eval(s))
		}
		setAt = func(k int) settheory.Set { return sample[k] }
	}
	secondPass := func(eval func(settheory.Set) float64) (smallest *Violation) {
		for k := len(first) - 1; k >= 0; k-- {
			s := setAt(k)
			v := c.judge(Determinism, s, s, first[k:k+1], []float64{eval(s)})
			if v != nil && (smallest == nil || s.Len() <= smallest.Sets[0].Len()) {
				smallest = v
			}
		}
		return smallest
	}
	argument := settheory.NewSet(c.n)
	v := secondPass(func(s settheory.Set) float64 {
		argument.CopyFrom(s)
		return c.evalIn(argument, s)
	})
	if v == nil {
		return c.checkLongRun()
	}
	// This lets go of the reused argument, if the function holds only its last.
	c.Eval(argument.Complement())
	if secondPass(c.Eval) == nil {
		v.Cause = "It is right when each call has a new Set, so it probably keeps its argument, " +
			"which callers go on to change. Keep a Clone."
	}
	return v
}

// checkLongRun asks for one small set again and again after a large one. Scratch
// marks that the large one left seem current again when their stamp wraps round.
func (c *Checker) checkLongRun() *Violation {
	const fewestElements = 8
	if c.n < fewestElements || c.Samples < StampPeriod {
		return nil
	}
	small, large := settheory.NewSet(c.n, c.Rand.IntN(c.n)), c.setOfSize(c.n/2)
	first := []float64{c.Eval(small)}
	c.Eval(large)
	for range StampPeriod + 1 {
		if v := c.judge(Determinism, small, small, first, []float64{c.Eval(small)}); v != nil {
			v.Cause = "It changed during a long run of calls, as it would if a counter or a stamp wrapped round."
			return v
		}
	}
	return nil
}
