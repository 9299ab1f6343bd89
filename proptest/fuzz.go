package proptest

import (
	"encoding/binary"
	"hash/fnv"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

// WithFuzzInput lets the input of a fuzz test choose the cases of any check, and
// makes one run of it brief:
//
//	func FuzzCost(f *testing.F) {
//		f.Add([]byte("seed"))
//		f.Fuzz(func(t *testing.T, input []byte) {
//			proptest.CheckSymmetricSubmodular(t, cost, proptest.WithFuzzInput(input))
//		})
//	}
//
// The input seeds the search. A check of a function also reads its bits as a set, and
// its bytes as calls on a cursor, so the fuzzer can steer into a branch that few sets
// take. A check of a solver reads it as one instance, and needs a *testing.T. It sets
// [WithSeed], [WithSamples] and [WithExhaustiveLen], which later options override.
func WithFuzzInput(input []byte) Option {
	const samples, exhaustiveLen = 8, 6
	hash := fnv.New64a()
	_, _ = hash.Write(input) // It never fails.
	return func(c *config) {
		c.checking.Input = append([]byte{}, input...)
		c.checking.Seed = hash.Sum64()
		c.checking.Samples = samples
		c.checking.ExhaustiveLen = exhaustiveLen
	}
}

// checkProperty runs property on rapid's cases, or on the one that a fuzzer has chosen.
func (c config) checkProperty(t rapid.TB, property func(*rapid.T)) {
	t.Helper()
	if c.checking.Input == nil {
		if t.Failed() {
			t = &afresh{TB: t}
		}
		rapid.Check(t, property)
		return
	}
	fuzzed, ok := t.(*testing.T)
	if !ok {
		t.Fatalf("proptest: WithFuzzInput needs the *testing.T of a fuzz test, not a %T", t)
	}
	rapid.MakeFuzz(property)(fuzzed, drawsFrom(c.checking.Input, c.checking.Seed))
}

// afresh is a test that has forgotten its earlier failures. rapid panics on one that has failed.
type afresh struct {
	rapid.TB
	failed bool
}

func (t *afresh) Failed() bool { return t.failed }

// Errorf is how rapid reports a failing case.
func (t *afresh) Errorf(format string, args ...any) {
	t.Helper()
	t.failed = true
	t.TB.Errorf(format, args...)
}

// drawsFrom makes each byte of input one of rapid's draws, which take eight bytes.
// rapid skips a case when they run out, so random ones follow.
func drawsFrom(input []byte, seed uint64) []byte {
	const spare, everyByte = 1 << 13, 0x0101010101010101
	draws := make([]byte, 0, 8*(len(input)+spare))
	for _, b := range input {
		draws = binary.LittleEndian.AppendUint64(draws, everyByte*uint64(b))
	}
	random := rand.NewPCG(seed, 0)
	for range spare {
		draws = binary.LittleEndian.AppendUint64(draws, random.Uint64())
	}
	return draws
}
