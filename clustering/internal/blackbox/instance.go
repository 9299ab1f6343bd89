// Package blackbox is a clustering instance whose boundary is known only by its
// values. It checks each value, remembers it, and asks for new ones in batches.
package blackbox

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// CursorCapability names that capability in errors.
const CursorCapability = "Incremental (NewCursor)"

// Instance evaluates sets for one goroutine at a time.
type Instance struct {
	*model.Problem
	// Boundary is the problem's or, if Assembled, the same function made from its terms.
	Boundary  submodular.Function
	Assembled bool
	// Parts is nil unless the function offers some terms.
	Parts *parts.Parts
	// Empty is the boundary of the empty set, which no set's is below.
	Empty float64
	// Single holds the boundary of each element alone.
	Single []float64
	// Whole is the key of the set of all elements.
	Whole Key
	// HasCursor says that the function offers one, from which Single then comes.
	HasCursor bool
	// Guide, if not nil, is the network that a search took the function for.
	// Ties holds the edges of it that were learnt from values.
	Guide, Ties *flat.Network

	hint [][]int32
	// noise is how far below zero rounding may take a value.
	noise float64
	keys  []Key
	memo  Memo
	// calls counts evaluations, and gains the values that cursors gave.
	calls, gains int
	batch        batcher
}

// New evaluates the singletons, and the empty and full sets, which must agree. known may be nil.
func New(ctx context.Context, p *model.Problem, known *parts.Parts, threads int) (*Instance, error) {
	n := len(p.Weight)
	in := &Instance{Problem: p, Boundary: p.Boundary, Parts: known, keys: make([]Key, n)}
	cursor, err := in.firstCursor()
	if err != nil {
		return nil, err
	}
	in.HasCursor, in.batch = cursor != nil, newBatcher(in.Boundary, threads)
	random := rand.New(rand.NewPCG(1, 2))
	for v := range in.keys {
		in.keys[v] = Key{random.Uint64(), random.Uint64()}
	}
	all := flat.Identity(n)
	in.Whole = in.KeyOf(all)
	sets := make([][]int32, n, n+2)
	for v := range sets {
		sets[v] = all[v : v+1]
	}
	sets = append(sets, nil, all)
	raw := make([]float64, len(sets))
	if in.HasCursor {
		in.gains = n
		if err := in.singlesByCursor(ctx, cursor, raw[:n]); err != nil {
			return nil, err
		}
	}
	rest := sets[in.gains:]
	err = in.batch.evaluate(ctx, raw[in.gains:], func(i int, s settheory.Set) { Fill(s, rest[i]) })
	if err != nil {
		return nil, err
	}
	in.calls = len(rest)
	return in, in.calibrate(sets, raw)
}

// firstCursor returns a cursor at the empty set, or nil. A function that has terms but no
// cursor is assembled from them, as its own Eval may read them all for every set.
func (in *Instance) firstCursor() (submodular.Cursor, error) {
	empty := settheory.NewSet(in.Len())
	if f, ok := in.Boundary.(submodular.Incremental); ok {
		if cursor := f.NewCursor(empty); cursor != nil {
			return cursor, nil
		}
	}
	if in.Parts == nil {
		return nil, nil //nolint:nilnil // Eval will do.
	}
	assembled, err := in.Parts.Assemble()
	if assembled == nil || err != nil {
		return nil, err
	}
	in.Boundary, in.Assembled = assembled, true
	return assembled.NewCursor(empty), nil
}

// singlesByCursor fills in the singletons' values, which by Eval may take quadratic time.
func (in *Instance) singlesByCursor(ctx context.Context, cursor submodular.Cursor, values []float64) error {
	const gainsPerPoll = 64
	empty := cursor.Value()
	for v := range values {
		values[v] = empty + cursor.Gain(v)
		if !capability.Finite(values[v]) {
			return CursorError(in.Boundary, values[v], settheory.NewSet(in.Len()), v)
		}
		if v%gainsPerPoll == gainsPerPoll-1 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// calibrate takes the scale of rounding from the first values, and then checks them.
func (in *Instance) calibrate(sets [][]int32, values []float64) error {
	heaviest := 0.0
	for _, w := range in.Weight {
		heaviest = max(heaviest, w)
	}
	in.noise = 1e-9*usualValue(values) + Cancellation(values) + 1e-12*heaviest/max(in.Scale, 1)
	for i, members := range sets {
		if !in.admit(in.KeyOf(members), &values[i]) {
			return in.valueError(values[i], func(s settheory.Set) { Fill(s, members) })
		}
	}
	n := in.Len()
	in.Single, in.Empty = values[:n:n], values[n]
	if full := values[n+1]; math.Abs(full-in.Empty) > 1000*in.noise {
		return fmt.Errorf("the boundary function is not symmetric: it is %v for the empty set and %v for the full set", in.Empty, full)
	}
	return nil
}

// usualValue returns the largest finite value, but not one that dwarfs most others. Such a value
// comes from a link that is meant never to be cut, and says nothing of the rounding elsewhere.
func usualValue(values []float64) float64 {
	const dwarfs = 1e4
	positive := slices.DeleteFunc(slices.Clone(values), func(value float64) bool { return !(value > 0 && capability.Finite(value)) })
	if len(positive) == 0 {
		return 0
	}
	slices.Sort(positive)
	return min(positive[len(positive)-1], dwarfs*positive[(len(positive)-1)/2])
}

// Cancellation returns what an Eval may lose by subtracting large sums, as a symmetrised function
// does, given the value of each element alone. A huge value excuses only its own last few bits.
func Cancellation(alone []float64) (lost float64) {
	usual, share := usualValue(alone), 0x1p-50*math.Sqrt(float64(len(alone)))
	for _, value := range alone {
		if value > 0 && capability.Finite(value) {
			lost += max(1e-13*min(value, usual), share*value)
		}
	}
	return lost
}

// Calls returns how many sets have been evaluated.
func (in *Instance) Calls() int { return in.calls }

// Asked returns how many values have been asked of the function: by Eval, by a cursor, or of its large terms.
func (in *Instance) Asked() int {
	if in.Parts == nil {
		return in.calls + in.gains
	}
	return in.calls + in.gains + in.Parts.Calls
}

// PerCall returns the time that an evaluation lately took.
func (in *Instance) PerCall() time.Duration { return in.batch.perCall }

// Count records values that were asked of the function directly: of its cursor, if it has one.
func (in *Instance) Count(values int) {
	if in.HasCursor {
		in.gains += values
	} else {
		in.calls += values
	}
}

// Valid reports whether members, with the given boundary, may form a cluster.
func (in *Instance) Valid(members []int32, boundary float64) bool {
	return in.Holds(in.LoadOf(members, boundary))
}

// Evaluate returns the boundary of the set that each key names. For each set not
// seen lately, fill(i, s) adds its members to the empty set s. Only a call that
// needs the function heeds ctx.
func (in *Instance) Evaluate(ctx context.Context, keys []Key, fill func(i int, s settheory.Set)) ([]float64, error) {
	return in.evaluate(ctx, keys, func(i int) (float64, bool) { return in.memo.Get(keys[i]) }, fill)
}

func (in *Instance) evaluate(ctx context.Context, keys []Key, recall func(i int) (float64, bool), fill func(i int, s settheory.Set)) ([]float64, error) {
	values := make([]float64, len(keys))
	var unknown []int
	for i := range keys {
		var known bool
		values[i], known = recall(i)
		if !known {
			unknown = append(unknown, i)
		}
	}
	fresh := make([]float64, len(unknown))
	if err := in.batch.evaluate(ctx, fresh, func(j int, s settheory.Set) { fill(unknown[j], s) }); err != nil {
		return nil, err
	}
	in.calls += len(unknown)
	for j, i := range unknown {
		values[i] = fresh[j]
		if !in.admit(keys[i], &values[i]) {
			return nil, in.valueError(values[i], func(s settheory.Set) { fill(i, s) })
		}
	}
	return values, nil
}

// Remember makes a value that was evaluated earlier a recent one again.
func (in *Instance) Remember(members []int32, boundary float64) {
	in.memo.Put(in.KeyOf(members), boundary)
}

// Values returns the boundary of each list of distinct elements.
func (in *Instance) Values(ctx context.Context, sets ...[]int32) ([]float64, error) {
	keys := make([]Key, len(sets))
	for i, members := range sets {
		keys[i] = in.KeyOf(members)
	}
	return in.evaluate(ctx, keys, func(i int) (float64, bool) {
		if len(sets[i]) == 1 {
			return in.Single[sets[i][0]], true
		}
		return in.memo.Get(keys[i])
	}, func(i int, s settheory.Set) { Fill(s, sets[i]) })
}

// Unions returns the boundary of base joined with each pair of the sets. All are disjoint.
func (in *Instance) Unions(ctx context.Context, base []int32, sets [][]int32, pairs [][2]int) ([]float64, error) {
	baseSet, baseKey := settheory.NewSet(in.Len()), in.KeyOf(base)
	Fill(baseSet, base)
	setKeys, keys := make([]Key, len(sets)), make([]Key, len(pairs))
	for i, members := range sets {
		setKeys[i] = in.KeyOf(members)
	}
	for i, pair := range pairs {
		keys[i] = baseKey.Flip(setKeys[pair[0]]).Flip(setKeys[pair[1]])
	}
	return in.Evaluate(ctx, keys, func(i int, s settheory.Set) {
		s.CopyFrom(baseSet)
		Fill(s, sets[pairs[i][0]])
		Fill(s, sets[pairs[i][1]])
	})
}

// Boundaries returns the boundary of each cluster, for labels in 0..k-1.
func (in *Instance) Boundaries(ctx context.Context, labels []int32, k int) ([]float64, error) {
	return in.Values(ctx, Clusters(labels, k)...)
}

// Admits reports whether a value can be a boundary: finite and, but for rounding, not negative.
func (in *Instance) Admits(value float64) bool { return capability.Finite(value) && value >= -in.noise }

// admit reports whether value is a boundary, and if so rounds it up to zero and remembers it.
func (in *Instance) admit(key Key, value *float64) bool {
	if !in.Admits(*value) {
		return false
	}
	*value = max(*value, 0)
	in.memo.Put(key, *value)
	return true
}

func (in *Instance) valueError(value float64, fill func(settheory.Set)) error {
	s := settheory.NewSet(in.Len())
	fill(s)
	return in.ValueError(s, value)
}

// ValueError explains a value of s that is not admitted.
func (in *Instance) ValueError(s settheory.Set, value float64) error {
	err := capability.ValueError(in.Boundary, s, value)
	if capability.Finite(value) {
		return fmt.Errorf("the boundary is negative: %w", err)
	}
	return fmt.Errorf("evaluating the boundary: %w", err)
}

// Fill adds members to s.
func Fill(s settheory.Set, members []int32) {
	for _, v := range members {
		s.Add(int(v))
	}
}

// Clusters lists the members of each cluster, for labels in 0..k-1.
func Clusters(labels []int32, k int) [][]int32 {
	start, members := flat.Group(labels, k)
	clusters := make([][]int32, k)
	for c := range clusters {
		clusters[c] = slices.Clip(members[start[c]:start[c+1]])
	}
	return clusters
}
