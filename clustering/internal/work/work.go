// Package work says how a run is to be carried out: its seed, threads, effort,
// limits and progress travel as one value, a [Plan].
package work

import "time"

// Effort says how long to work. The values are those of clustering.Effort.
type Effort int

// The efforts.
const (
	// Default does work that grows with the problem, and counts it rather than timing it.
	Default Effort = iota
	// Fast makes one pass.
	Fast
	// Best works until the context's deadline, or ten to twenty times as long as Default without one.
	Best
)

// Progress is news of a run. A field left zero has not changed.
// It converts to clustering.Progress.
type Progress struct {
	Stage      string
	Cut        float64
	LowerBound float64
}

// Plan steers a stage.
type Plan struct {
	Effort Effort
	Seed   uint64
	// Threads changes the speed, and the answer only under a deadline.
	Threads int
	// TimeLimit, unless it is 0, ends the context that [Start] returns.
	TimeLimit time.Duration
	// Calls, unless it is 0, is how many values the run may ask of the boundary function.
	Calls int64
	// OnProgress may be nil. It is safe for concurrent use.
	OnProgress func(Progress)
}

// Report passes on news, if anyone listens.
func (p Plan) Report(news Progress) {
	if p.OnProgress != nil {
		p.OnProgress(news)
	}
}
