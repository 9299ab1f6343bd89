package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// maxFree is the most elements left free in a separation that is searched exhaustively.
const maxFree = 8

// separation is one call of Separate.
type separation struct {
	in, out settheory.Set
	modular []float64
}

// checkSeparations leaves few elements free, so that exhaustive search can judge
// the answer on a ground set of any size. Every eighth case leaves many free.
func (s *Subject) checkSeparations() error {
	f, ok := s.f.(submodular.Separator)
	if !ok {
		return ErrNotOffered
	}
	n, offered := s.f.Len(), false
	for k := range min(4<<min(n, 8), s.Samples/16+1) {
		free := n
		if k%8 != 0 {
			free = s.Rand.IntN(min(n, maxFree) + 1)
		}
		c := s.randomSeparation(free, k%3 != 1)
		err := s.separate(f, c)
		if errors.Is(err, errors.ErrUnsupported) {
			continue
		}
		if offered = true; err != nil {
			return s.shrinkSeparation(f, c, err)
		}
	}
	if !offered {
		return ErrNotOffered
	}
	return nil
}

func (s *Subject) randomSeparation(free int, modular bool) separation {
	n := s.f.Len()
	fixed, side := settheory.NewSet(n, s.Rand.Perm(n)[free:]...), s.RandomSet()
	c := separation{in: fixed.Intersection(side), out: fixed.Difference(side)}
	if !modular {
		return c
	}
	// Terms of the size of an element's own effect compete with f. A power of two
	// as their unit keeps ties exact.
	c.modular = make([]float64, n)
	empty := settheory.NewSet(n)
	unit := s.Scale()
	if n > 0 {
		unit = math.Abs(s.Value(settheory.NewSet(n, s.Rand.IntN(n))) - s.Value(empty))
	}
	_, exponent := math.Frexp(max(unit, s.Scale()/float64(n+1)))
	for i := range c.modular {
		c.modular[i] = math.Ldexp(float64(s.Rand.IntN(9)-4), exponent-2)
	}
	return c
}

func (s *Subject) shrinkSeparation(f submodular.Separator, c separation, failure error) error {
	terms := settheory.NewSet(s.f.Len())
	for i, term := range c.modular {
		if term != 0 {
			terms.Add(i)
		}
	}
	law.Shrink([]settheory.Set{c.in, c.out, terms}, func(sets []settheory.Set) bool {
		trial := separation{sets[0], sets[1], slices.Clone(c.modular)}
		for i := range trial.modular {
			if !sets[2].Contains(i) {
				trial.modular[i] = 0
			}
		}
		err := s.separate(f, trial)
		if err == nil || errors.Is(err, errors.ErrUnsupported) {
			return false
		}
		failure = err
		return true
	})
	return failure
}

func (s *Subject) separate(f submodular.Separator, c separation) error {
	err := catching(func() error {
		in, out, modular := c.in.Clone(), c.out.Clone(), slices.Clone(c.modular)
		minimal, maximal, err := f.Separate(context.Background(), in, out, modular)
		if err != nil {
			return err
		}
		if !in.Equal(c.in) || !out.Equal(c.out) || !slices.Equal(modular, c.modular) {
			return errors.New("it changed its arguments")
		}
		return s.judgeSeparation(c, minimal, maximal)
	})
	if err != nil {
		return fmt.Errorf("with in = %s, out = %s, modular = %s: %w",
			s.show(c.in), s.show(c.out), sparse(c.modular), err)
	}
	return nil
}

// judgeSeparation compares the answer with its rivals. A rival inside the minimal
// set or outside the maximal one counts only on an exact tie, since a near one is
// the separator's to decide.
func (s *Subject) judgeSeparation(c separation, minimal, maximal settheory.Set) error {
	n := s.f.Len()
	if minimal.GroundSize() != n || maximal.GroundSize() != n ||
		!c.in.SubsetOf(minimal) || !minimal.SubsetOf(maximal) || maximal.Intersects(c.out) {
		return fmt.Errorf("in ⊆ minimal ⊆ maximal ⊆ V∖out fails for minimal = %s, maximal = %s",
			s.show(minimal), s.show(maximal))
	}
	slack := s.Slack()
	for _, term := range c.modular {
		slack += s.Tolerance * math.Abs(term)
	}
	objective := func(set settheory.Set) float64 {
		modular := 0.0
		for i := range set.All() {
			if c.modular != nil {
				modular += c.modular[i]
			}
		}
		return s.Value(set) + modular
	}
	low, high := objective(minimal), objective(maximal)
	for _, rival := range s.rivals(c, minimal, maximal) {
		switch value := objective(rival); {
		case value < low-slack:
			return fmt.Errorf("minimal = %s has value %v, but %s has %v%v", s.show(minimal), low, s.show(rival), value, s.doubt(value, low))
		case value < high-slack:
			return fmt.Errorf("maximal = %s has value %v, but %s has %v%v", s.show(maximal), high, s.show(rival), value, s.doubt(value, high))
		case value == low && !minimal.SubsetOf(rival) && isShort(value):
			return fmt.Errorf("minimal = %s is not the smallest minimiser: %s also has value %v",
				s.show(minimal), s.show(rival), value)
		case value == high && !rival.SubsetOf(maximal) && isShort(value):
			return fmt.Errorf("maximal = %s is not the largest minimiser: %s also has value %v",
				s.show(maximal), s.show(rival), value)
		}
	}
	return nil
}

// rivals returns every allowed set if there are few, and otherwise the extremes
// and some neighbours of the answer.
func (s *Subject) rivals(c separation, minimal, maximal settheory.Set) []settheory.Set {
	free := c.in.Union(c.out).Complement()
	rivals := []settheory.Set{minimal, maximal, c.in, c.out.Complement()}
	if free.Len() <= maxFree || s.f.Len() <= s.ExhaustiveLen {
		for chosen := range settheory.SubsetsOf(free) {
			rivals = append(rivals, chosen.Union(c.in))
		}
		return rivals
	}
	members := free.Members()
	for k := 0; k < len(members); k += len(members)>>maxFree + 1 {
		for _, answer := range []settheory.Set{minimal, maximal} {
			neighbour := answer.Clone()
			neighbour.Flip(members[k])
			rivals = append(rivals, neighbour)
		}
	}
	return rivals
}

// isShort reports whether value has so few digits that it has not been rounded.
func isShort(value float64) bool { return math.Float64bits(value)&(1<<16-1) == 0 }

// sparse writes the entries that are not zero, as a slice literal may.
func sparse(values []float64) string {
	if values == nil {
		return "nil"
	}
	var entries []string
	for i, value := range values {
		if value != 0 {
			entries = append(entries, fmt.Sprintf("%d: %v", i, value))
		}
	}
	return "{" + strings.Join(entries, ", ") + "}"
}
