// Package verify holds a function to its whole contract: the laws, which it proves
// where it can, and each capability against Eval. It links no test library, so that
// package proptest and the command run the same checks.
package verify

import (
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/submodular"
)

// Subject is a function under test. Its Eval is the checker's, which is trusted.
type Subject struct {
	*law.Checker
	f submodular.Function
	// hyperedges and terms read and check what f says it is the sum of, once.
	hyperedges, terms func() *decomposition
	// warning is what the check of a capability has to say, short of a failure.
	warning string
}

// New begins the checks of f, which is not nil.
func New(f submodular.Function, config law.Config) *Subject {
	s := &Subject{Checker: law.NewChecker(f, config), f: f}
	s.hyperedges = sync.OnceValue(func() *decomposition { return s.decompose(s.readHyperedges) })
	s.terms = sync.OnceValue(func() *decomposition { return s.decompose(s.readTerms) })
	return s
}

// Finding is the result of one check.
type Finding struct {
	// Check names the law or the capability.
	Check string
	// Err is the counterexample, or the failure of the function.
	Err error
	// Proof says how the law was proved. It is empty if the check only found nothing.
	Proof string
	// Warning says what is within the contract, but is probably a mistake.
	Warning string
	// Calls counts the check's calls of Eval.
	Calls int
}

// Failed reports whether there is a counterexample.
func (f Finding) Failed() bool { return f.Err != nil }

// Outcome describes a finding that has no Err.
func (f Finding) Outcome() string {
	if f.Warning != "" {
		return "warning: " + f.Warning
	}
	if f.Proof != "" {
		return "proved " + f.Proof
	}
	if !law.Law(f.Check).Known() {
		return "agrees with the function in every case tried"
	}
	return fmt.Sprintf("no counterexample found in %d calls", f.Calls)
}

// Laws checks each law in turn. It stops once the values cannot be relied on.
func (s *Subject) Laws(laws ...law.Law) iter.Seq[Finding] {
	return func(yield func(Finding) bool) {
		for _, l := range laws {
			before := s.Calls()
			proof, err := s.checkLaw(l)
			s.blameATerm(err)
			if !yield(Finding{Check: string(l), Err: err, Proof: proof, Calls: s.Calls() - before}) || s.Err() != nil {
				return
			}
			if err != nil && l == law.Determinism {
				return
			}
		}
	}
}

// ErrNotOffered is the error for a capability that a function lacks or declines.
var ErrNotOffered = errors.New("the function does not offer it")

// Capability is the check of one capability.
type Capability struct {
	name  string
	check func(*Subject) error
}

// The capabilities of package submodular.
var (
	Incremental  = Capability{"Incremental", (*Subject).checkCursors}
	Prefixer     = Capability{"Prefixer", (*Subject).checkPrefixes}
	Batcher      = Capability{"Batcher", (*Subject).checkBatches}
	Separator    = Capability{"Separator", (*Subject).checkSeparations}
	Structured   = Capability{"Structured", func(s *Subject) error { return s.confirm(s.hyperedges()) }}
	Decomposable = Capability{"Decomposable", (*Subject).checkTerms}
	Local        = Capability{"Local", (*Subject).checkNeighbors}
	Concurrent   = Capability{"Concurrent", (*Subject).checkConcurrency}
	// TermSum is Decomposable for a function that need obey no law, and whose terms need only add up.
	TermSum  = Capability{"Decomposable", (*Subject).checkTermSum}
	fallible = Capability{"Fallible", (*Subject).checkNoFailure}
)

// Capabilities checks each capability that the function offers, until Eval fails.
func (s *Subject) Capabilities() iter.Seq[Finding] {
	return func(yield func(Finding) bool) {
		for _, c := range []Capability{
			Incremental, Prefixer, Batcher, Separator, Structured, Decomposable, Local, Concurrent, fallible,
		} {
			finding := s.CheckCapability(c)
			if errors.Is(finding.Err, ErrNotOffered) {
				continue
			}
			if !yield(finding) || s.Err() != nil {
				return
			}
		}
	}
}

// CheckCapability holds one capability to Eval.
func (s *Subject) CheckCapability(c Capability) Finding {
	before := s.Calls()
	s.warning = ""
	err := s.faultOf(c)
	return Finding{Check: c.name, Err: err, Warning: s.warning, Calls: s.Calls() - before}
}

func (s *Subject) faultOf(c Capability) error {
	if s.Err() != nil {
		return s.Err()
	}
	err := catching(func() error { return c.check(s) })
	if s.Err() != nil {
		return s.Err()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}
	return nil
}

func (s *Subject) checkNoFailure() error {
	if err := capability.Err(s.f); err != nil {
		return fmt.Errorf("every value was finite, but Err returns: %w", err)
	}
	// A function that has not failed shows nothing of this capability.
	return ErrNotOffered
}
