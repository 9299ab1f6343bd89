// Package cli is the symsub command: its flags, its runs and its exit statuses.
// Package report writes the answers.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/oracle"
)

// The exit statuses.
const (
	exitDone       = 0
	exitInfeasible = 1
	exitBadInput   = 2
	exitStopped    = 3
)

var (
	// errAnsweredNo ends a run whose answer, already written, is "infeasible".
	errAnsweredNo  = errors.New("infeasible")
	errInterrupted = errors.New("interrupted")
	errTimeLimit   = errors.New("the time limit was reached")
)

type streams struct {
	in       io.Reader
	out, err io.Writer
}

// run is one invocation of the command.
type run struct {
	streams
	began time.Time
	// notes gathers the clauses of the one note on standard error.
	notes []string

	mu       sync.Mutex
	cleanups []func()
}

// Main runs the command with the process's arguments and returns its exit status.
func Main() int {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	return execute(os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr}, signals)
}

// execute asks for the best answer so far at the first signal, and gives up at a later one.
func execute(args []string, s streams, signals <-chan os.Signal) int {
	// A wrapper such as timeout or go run can pass on a signal that we got as well.
	const echoWindow = 100 * time.Millisecond
	r := &run{streams: s, began: time.Now()}
	ctx, interrupt := context.WithCancelCause(context.Background())
	defer interrupt(nil)
	root, finished := r.rootCommand(), make(chan error, 1)
	root.SetArgs(args)
	go func() { finished <- root.ExecuteContext(ctx) }()

	var firstSignal time.Time
	for {
		select {
		case err := <-finished:
			return r.exit(err)
		case <-signals:
			if firstSignal.IsZero() {
				firstSignal = time.Now()
				interrupt(errInterrupted)
			} else if time.Since(firstSignal) > echoWindow {
				return r.exit(stoppedError{cause: errInterrupted})
			}
		}
	}
}

// atExit has cleanup called however the run ends.
func (r *run) atExit(cleanup func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cleanups = append(r.cleanups, cleanup)
}

func (r *run) exit(err error) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, cleanup := range r.cleanups {
		cleanup()
	}
	if err == nil {
		return exitDone
	}
	if errors.Is(err, errAnsweredNo) {
		return exitInfeasible
	}
	if errors.Is(err, oracle.ErrCallLimit) {
		r.say(fmt.Sprintf("%v: raise --call-budget", err))
		return exitStopped
	}
	r.say(err.Error())
	_, stopped := errors.AsType[stoppedError](err)
	if stopped || errors.Is(err, clustering.ErrUndecided) || errors.Is(err, placement.ErrUndecided) {
		return exitStopped
	}
	return exitBadInput
}

// say is the only way to standard error for text that may come from a file or a program.
func (r *run) say(message string) {
	fmt.Fprintln(r.err, "symsub:", saved.EscapeControls(strings.TrimSpace(message)))
}

func (r *run) note(clauses ...string) { r.notes = append(r.notes, clauses...) }

// sayNotes prints the note. Call it once, when all input has been read.
func (r *run) sayNotes() {
	if len(r.notes) > 0 {
		r.say("note: " + strings.Join(r.notes, "; "))
	}
}

// stoppedError ends a run that has no answer either way.
type stoppedError struct {
	cause error
	// detail is the library's account of how far it got, if it gave one.
	detail string
}

// stoppedBy describes err, which ctx has caused.
func stoppedBy(ctx context.Context, err error) stoppedError {
	e := stoppedError{cause: context.Cause(ctx)}
	if doing, ok := strings.CutPrefix(err.Error(), "stopped while "); ok {
		e.detail = ", while " + strings.Replace(doing, " ("+ctx.Err().Error()+")", "", 1)
	}
	return e
}

func (e stoppedError) Error() string {
	return fmt.Sprintf("%v before there was an answer%s", e.cause, e.detail)
}

// step runs work under a progress line. A failure after ctx has ended is put down to that.
func step[T any](ctx context.Context, r *run, stage string, work func(*progressLine) (T, error)) (T, error) {
	progress := startProgress(r.err, stage, r.began)
	r.atExit(progress.erase)
	defer progress.erase()
	result, err := work(progress)
	ended := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	if ctx.Err() != nil && (ended || errors.Is(err, context.Cause(ctx))) {
		err = stoppedBy(ctx, err)
	}
	return result, err
}

// abandonable returns when ctx ends even if work, which may be waiting for input, does not.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	finished := make(chan outcome, 1)
	go func() {
		result, err := work()
		finished <- outcome{result, err}
	}()
	select {
	case o := <-finished:
		return o.result, o.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
