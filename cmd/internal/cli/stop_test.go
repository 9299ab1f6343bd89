package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

// grid is a METIS graph far too large for the exact method to finish.
func grid() string {
	const side = 40
	var text strings.Builder
	fmt.Fprintln(&text, side*side, 2*side*(side-1))
	for v := range side * side {
		for _, u := range []int{v - side, v - 1, v + 1, v + side} {
			if u >= 0 && u < side*side && (u/side == v/side || u%side == v%side) {
				fmt.Fprint(&text, u+1, " ")
			}
		}
		fmt.Fprintln(&text)
	}
	return text.String()
}

// runWithSignal sends one signal after a delay, unless that is 0.
func runWithSignal(in io.Reader, delay time.Duration, args string) (status int, stdout, stderr string) {
	signals := make(chan os.Signal, 1)
	if delay > 0 {
		defer time.AfterFunc(delay, func() { signals <- os.Interrupt }).Stop()
	}
	var out, errs strings.Builder
	status = execute(strings.Fields(args), streams{in, &out, &errs}, signals)
	return status, out.String(), errs.String()
}

// untilAnswered allows more and more time, since a busy machine may stop a run before its first clustering.
func untilAnswered(t *testing.T, run func(time.Duration) (int, string, string)) (stdout, stderr string) {
	t.Helper()
	for allowed := 100 * time.Millisecond; ; allowed *= 3 {
		status, stdout, stderr := run(allowed)
		if status == exitDone {
			return stdout, stderr
		}
		if status != exitStopped || allowed > time.Minute {
			t.Fatalf("status %d: %s", status, stderr)
		}
	}
}

const endless = "cluster - --input-format metis --budget 100 --effort best --threads 1"

func TestStoppingGivesTheBestSoFar(t *testing.T) {
	for name, run := range map[string]func(time.Duration) (int, string, string){
		"signal": func(d time.Duration) (int, string, string) {
			return runWithSignal(strings.NewReader(grid()), d, endless+" --format json --time-limit 1h")
		},
		"time limit": func(d time.Duration) (int, string, string) {
			return runWithSignal(strings.NewReader(grid()), 0, fmt.Sprint(endless, " --format json --time-limit ", d))
		},
	} {
		stdout, _ := untilAnswered(t, run)
		var answer struct {
			Status  string
			Stopped bool
			MaxSize float64 `json:"max_size"`
		}
		if err := json.Unmarshal([]byte(stdout), &answer); err != nil ||
			answer.Status != "feasible" || !answer.Stopped || answer.MaxSize > 100 {
			t.Errorf("%s: %+v, %v", name, answer, err)
		}
	}
}

func TestAnInterruptIsSaidWhereTheFormatCannotShowIt(t *testing.T) {
	stdout, stderr := untilAnswered(t, func(d time.Duration) (int, string, string) {
		return runWithSignal(strings.NewReader(grid()), d, endless+" --format part --time-limit 1h")
	})
	if strings.Count(stdout, "\n") != 1600 || !strings.Contains(stderr, "interrupted") {
		t.Errorf("%d lines, and %q", strings.Count(stdout, "\n"), stderr)
	}
}

func TestAnInterruptedPlacementIsTheBestSoFar(t *testing.T) {
	const args = "place - --input-format metis --hosts 7 --effort best --threads 1 --format csv --time-limit 1h"
	stdout, stderr := untilAnswered(t, func(d time.Duration) (int, string, string) {
		return runWithSignal(strings.NewReader(grid()), d, args)
	})
	if strings.Count(stdout, "\n") != 1601 || !strings.Contains(stderr, "interrupted: this is the best placement") {
		t.Errorf("%d lines, and %q", strings.Count(stdout, "\n"), stderr)
	}
}

// Mycielski's graph on 191 vertices needs 8 colours though it has no triangle, so no short proof shows that 7 fail.
func TestAPlacementThatIsNeitherFoundNorRefutedShowsItsNearestMiss(t *testing.T) {
	n, pairs := 2, [][2]int{{1, 2}}
	for ; n < 191; n = 2*n + 1 {
		for _, p := range pairs {
			pairs = append(pairs, [2]int{p[0], n + p[1]}, [2]int{n + p[0], p[1]})
		}
		for v := 1; v <= n; v++ {
			pairs = append(pairs, [2]int{n + v, 2*n + 1})
		}
	}
	args := "place - --input-format metis --hosts 7 --effort fast --format json"
	for _, p := range pairs {
		args += fmt.Sprintf(" --apart %d,%d", p[0], p[1])
	}
	edgeless := fmt.Sprintf("%d 0\n%s", n, strings.Repeat("\n", n))
	status, stdout, stderr := runWithSignal(strings.NewReader(edgeless), 0, args)
	if status != exitStopped || stdout != "" ||
		!strings.Contains(stderr, "\nbroken  ") || !strings.Contains(stderr, "apart") {
		t.Errorf("status %d, %q, %q", status, stdout, stderr)
	}
}

func TestStoppingWhileReadingGivesNoAnswer(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	for args, delay := range map[string]time.Duration{"info -": time.Millisecond, "budget - --time-limit 1ms": 0} {
		if status, stdout, stderr := runWithSignal(silent, delay, args); status != exitStopped ||
			stdout != "" || !strings.Contains(stderr, "before there was an answer") {
			t.Errorf("%s: status %d, %q, %q", args, status, stdout, stderr)
		}
	}
}

func TestALaterSignalEndsARunThatIsStuckWriting(t *testing.T) {
	reader, blocked := io.Pipe()
	defer reader.Close()
	signals, done := make(chan os.Signal), make(chan struct{})
	defer close(done)
	go func() {
		_, _ = reader.Read(make([]byte, 1)) // the writing has begun
		for {
			select {
			case signals <- os.Interrupt:
				time.Sleep(20 * time.Millisecond)
			case <-done:
				return
			}
		}
	}()
	if status := execute([]string{"info", "testdata/common/chain.json"}, streams{nil, blocked, io.Discard}, signals); status != exitStopped {
		t.Errorf("status %d", status)
	}
}

func TestAStoppedRunSaysHowFarTheLibraryGot(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errTimeLimit)
	err := stoppedBy(ctx, fmt.Errorf("stopped while covering (%w): allow more time", ctx.Err()))
	if want := "the time limit was reached before there was an answer, while covering: allow more time"; err.Error() != want {
		t.Errorf("got %q, want %q", err, want)
	}
}
