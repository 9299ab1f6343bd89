package measure

// Partition is an answer as a measure sees it. Its elements are the problem's own,
// whatever Together joins.
type Partition struct {
	// Labels gives each element's part, from 0 to Parts−1. In a placement that is the
	// index of its host. Eval sees a clustering numbered in order of first use, without gaps.
	Labels []int
	Parts  int
	// UsedOnly says that a label which no element has is no part, as in a clustering
	// and under placement.HostsUsed. Otherwise it is an empty part, and counts.
	UsedOnly bool
}

// Measure is a number that an answer has.
type Measure interface {
	// Name stands for the measure in messages and reports.
	Name() string
	// Eval returns the measure of p, whose labels it must not change or keep.
	// It may be infinite, but not NaN.
	Eval(p Partition) float64
}

// Func returns the measure that value computes from the [Partition.Labels] of an
// answer. value must not change or keep them. One goroutine calls it at a time.
func Func(name string, value func(labels []int) float64) Measure {
	if value == nil {
		return nil
	}
	return closure{name, value}
}

type closure struct {
	name  string
	value func(labels []int) float64
}

func (c closure) Name() string             { return c.name }
func (c closure) Eval(p Partition) float64 { return c.value(p.Labels) }

// Named returns m, with all its capabilities, under another name.
func Named(name string, m Measure) Measure {
	if m == nil {
		return nil
	}
	return named{m, name}
}

type named struct {
	Measure
	name string
}

func (n named) Name() string    { return n.name }
func (n named) Unwrap() Measure { return n.Measure }

// As returns m as a capability, such as [Incremental], if it has that. It looks
// through wrappers that change no value, which have the method Unwrap() Measure.
func As[Capability Measure](m Measure) (Capability, bool) {
	for {
		capable, ok := m.(Capability)
		wrapper, wraps := m.(interface{ Unwrap() Measure })
		if ok || !wraps {
			return capable, ok
		}
		m = wrapper.Unwrap()
	}
}
