package work

import "context"

// Unlimited is an allowance that never runs out.
const Unlimited = 1 << 62

// stepsPerPoll is how much work passes between looks at the context.
const stepsPerPoll = 1 << 16

// Meter counts work against an allowance, in steps of a nanosecond or two, so
// that a run stops at the same point on any machine. It also runs out when its
// context ends. One goroutine uses it at a time.
type Meter struct {
	ctx            context.Context
	left, nextPoll int64
}

// NewMeter returns a meter with the given number of steps.
func NewMeter(ctx context.Context, steps int64) *Meter {
	m := &Meter{ctx: ctx, left: steps, nextPoll: steps}
	m.Spend(0)
	return m
}

// Spend counts steps and reports whether any are left.
func (m *Meter) Spend(steps int) bool {
	if m.left -= int64(steps); m.left <= m.nextPoll {
		m.nextPoll = m.left - stepsPerPoll
		if m.ctx.Err() != nil {
			m.left = min(m.left, 0)
		}
	}
	return m.left > 0
}

// Poll looks at the context at once. It suits a step of unknown length, such as a call of a user's.
func (m *Meter) Poll() {
	if m.ctx.Err() != nil {
		m.left = min(m.left, 0)
	}
}

// Left returns the steps that remain.
func (m *Meter) Left() int64 { return max(m.left, 0) }

// Spent reports whether no steps remain.
func (m *Meter) Spent() bool { return m.left <= 0 }

// Lend runs work with a meter of its own that holds a share of the steps that
// remain, and is charged for those that it uses.
func (m *Meter) Lend(share float64, work func(*Meter)) {
	steps := int64(share * float64(m.Left()))
	lent := NewMeter(m.ctx, steps)
	work(lent)
	m.left -= steps - lent.left
	m.Spend(0)
}

// Context returns the context that ends the meter.
func (m *Meter) Context() context.Context { return m.ctx }
