package work

import (
	"time"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/submodular"
)

// Account records what a run and its method spend. A nil Account records nothing.
type Account struct {
	run         *Run
	counter     *oracle.Counter
	methodTime  time.Duration
	methodCalls int64
}

// Stats converts to clustering.Stats.
type Stats struct {
	Time        time.Duration
	Calls       int64
	MethodTime  time.Duration
	MethodCalls int64
}

// NewAccount returns the account of a run, and the function that it must call in place of f.
func NewAccount(r *Run, f submodular.Function) (*Account, submodular.Function) {
	counted, counter := oracle.Count(f)
	return &Account{run: r, counter: counter}, counted
}

// Method runs the method, and records what it spends.
func (a *Account) Method(method func()) {
	before := a.Stats()
	method()
	if a != nil {
		after := a.Stats()
		a.methodTime += after.Time - before.Time
		a.methodCalls += after.Calls - before.Calls
	}
}

// Stats returns what has been spent so far.
func (a *Account) Stats() Stats {
	if a == nil {
		return Stats{}
	}
	return Stats{Time: a.run.Elapsed(), Calls: a.counter.Calls(), MethodTime: a.methodTime, MethodCalls: a.methodCalls}
}
