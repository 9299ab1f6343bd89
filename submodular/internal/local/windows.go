package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// windowSearch decides elements by minimising over one window of them at a time.
//
// What the smallest minimiser takes with all other open elements out, every
// minimiser takes. What the largest leaves with all of them in, every one leaves.
// A window whose value is the same both ways does not interact with the rest, and
// its minimisers are final. The interactions only shape the windows, and prove nothing.
type windowSearch struct {
	*problem
	partners [][]int
	// Every minimiser lies between minimal and maximal. open holds what is still to decide.
	minimal, maximal, open settheory.Set
	random                 *rand.Rand
	unproved               bool
}

// minimizeByWindows returns nil if small windows decide little, as on an expander.
func (p *problem) minimizeByWindows() *wolfe.Rescued {
	const firstSize, leastShare = 100, 0.05
	n := len(p.free)
	if n < 4*firstSize {
		return nil
	}
	s := &windowSearch{
		problem: p, partners: make([][]int, n), random: rand.New(rand.NewPCG(1, 1)),
		minimal: settheory.NewSet(n), maximal: settheory.FullSet(n), open: settheory.FullSet(n),
	}
	for i, partners := range p.earlier {
		for _, partner := range partners {
			s.partners[i] = append(s.partners[i], partner.other)
			s.partners[partner.other] = append(s.partners[partner.other], i)
		}
	}
	for size := firstSize; !s.open.IsEmpty(); {
		before := s.open.Len()
		s.round(s.windows(size))
		decided := float64(before-s.open.Len()) / float64(before)
		if s.err != nil || s.unproved || before == n && decided < leastShare {
			return nil
		}
		if decided < 4*leastShare {
			size *= 2
		}
	}
	return &wolfe.Rescued{Minimal: s.minimal, Maximal: s.maximal}
}

// windows parts the open elements into balls of at most the given size, or takes them all if they are no more.
func (s *windowSearch) windows(size int) (windows [][]int) {
	seeds, left := s.open.Members(), s.open.Clone()
	if len(seeds) <= size {
		return [][]int{seeds}
	}
	s.random.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	for _, seed := range seeds {
		if !left.Contains(seed) {
			continue
		}
		left.Remove(seed)
		window := []int{seed}
		for k := 0; k < len(window); k++ {
			for _, i := range s.partners[window[k]] {
				if len(window) < size && left.Contains(i) {
					left.Remove(i)
					window = append(window, i)
				}
			}
		}
		windows = append(windows, window)
	}
	return windows
}

// round takes the windows with the other open elements out, and then with them in.
// Between rounds the cursor is at minimal.
func (s *windowSearch) round(windows [][]int) {
	// ties and rises hold, for what stays open of each window, the part that is free to
	// take and the value of the whole.
	ties, rises := make([][]int, len(windows)), make([]float64, len(windows))
	for k, window := range windows {
		least := s.minimize(window)
		for _, place := range least.Maximal[len(least.Minimal):] {
			ties[k] = append(ties[k], window[place])
		}
		for _, place := range least.Minimal {
			s.minimal.Add(window[place])
			s.open.Remove(window[place])
			s.flip(window[place])
		}
		windows[k] = slices.DeleteFunc(window, s.minimal.Contains)
		rises[k] = s.flipAll(windows[k])
		s.flipAll(windows[k])
	}
	s.flipOpen()
	for k, window := range windows {
		kept := ties[k]
		apart := math.Abs(s.flipAll(window)+rises[k]) <= s.noise*math.Sqrt(float64(len(window))) || len(windows) == 1
		if !apart {
			kept = nil
			for _, place := range s.minimize(window).Maximal {
				kept = append(kept, window[place])
			}
		}
		for _, i := range window {
			s.maximal.Remove(i)
			s.open.Remove(i)
		}
		for _, i := range kept {
			s.maximal.Add(i)
			if !apart {
				s.open.Add(i)
				s.flip(i)
			}
		}
	}
	s.flipOpen()
}

func (s *windowSearch) flipOpen() {
	for i := range s.open.All() {
		s.flip(i)
	}
}

// flipAll returns the change in value.
func (s *windowSearch) flipAll(elements []int) (change float64) {
	for _, i := range elements {
		change += s.gain(i)
		s.flip(i)
	}
	return change
}

// minimize runs Wolfe's method on a window that is outside the cursor's set, and leaves it so.
func (s *windowSearch) minimize(window []int) wolfe.Result {
	var fixed []int
	var offset float64
	oracle := func(_ context.Context, base, order []int, values []float64) error {
		for _, place := range base[len(fixed):] {
			fixed = append(fixed, window[place])
			offset += s.flipAll(fixed[len(fixed)-1:])
		}
		values[0] = offset
		for k, place := range order {
			values[k+1] = values[k] + s.flipAll(window[place:place+1])
		}
		for _, place := range slices.Backward(order) {
			s.flip(window[place])
		}
		return s.err
	}
	least, err := wolfe.Minimize(s.ctx, len(window), oracle, wolfe.Options{Magnitude: s.magnitude})
	if s.err == nil {
		s.err = err
	}
	s.unproved = s.unproved || !least.Proved
	for _, i := range fixed {
		s.flip(i)
	}
	return least
}
