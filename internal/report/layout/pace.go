package layout

import (
	"iter"
	"time"
)

// pace yields the progress of so many steps, from 0 toward 1. To finish by the
// deadline, unless that is the zero time, it skips ahead and so yields fewer.
func pace(steps int, deadline time.Time) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		began := time.Now()
		for step := 0; step < steps && yield(float64(step)/float64(steps)); step++ {
			if !deadline.IsZero() {
				spent := float64(time.Since(began)) / float64(max(1, deadline.Sub(began)))
				step = max(step, int(min(1, spent)*float64(steps)))
			}
		}
	}
}

// partWay returns the time when a share of what is left until the deadline will have passed.
func partWay(deadline time.Time, share float64) time.Time {
	if deadline.IsZero() {
		return deadline
	}
	return time.Now().Add(time.Duration(share * float64(time.Until(deadline))))
}
