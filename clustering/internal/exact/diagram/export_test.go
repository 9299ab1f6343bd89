package diagram

import "testing"

// SkipRelaxation leaves the whole gap to the search, for the rest of a test.
func SkipRelaxation(t *testing.T) {
	rounds := mostRounds
	mostRounds = 0
	t.Cleanup(func() { mostRounds = rounds })
}
