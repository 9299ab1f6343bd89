package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/submodular"
)

// programCache is how many of a program's values are remembered.
const programCache = 1 << 16

// toleranceFlag is how a message tells the user to set the tolerance.
const toleranceFlag = "--tolerance %g"

// startProgram keeps the program alive for a while after ctx ends, since the
// best answer so far still has to be measured.
func (i *input) startProgram(ctx context.Context, r *run, grace time.Duration) (instance, error) {
	if err := i.checkTolerance(); err != nil {
		return instance{}, err
	}
	life, kill := context.WithCancelCause(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { kill(context.Cause(ctx)) }) })
	notes := &programNotes{}
	process, err := oracle.Start(life, i.program, oracle.WithTimeout(time.Duration(i.replyTimeout)), oracle.WithStderr(notes))
	if errors.Is(err, exec.ErrNotFound) && strings.Contains(i.program[0], " ") {
		return instance{}, fmt.Errorf("%w (there is no shell: leave out the quotes around the command)", err)
	} else if err != nil {
		return instance{}, err
	}
	r.atExit(func() {
		// A failure has been reported by the call that met it, with the end of the program's standard error.
		if failure := process.Close(); failure == nil || errors.Is(failure, context.Canceled) {
			notes.say(r)
		}
	})

	in := instance{title: strings.Join(i.program, " "), format: costProgram}
	var names []string
	for v, element := range process.Elements() {
		names, in.weights = append(names, element.Name), append(in.weights, element.Weight)
		if element.Terminal {
			in.terminals = append(in.terminals, v)
		}
	}
	in.names = graphio.NewNames(names)
	if i.raw {
		in.cost = process
		return i.withVertexTable(in)
	}
	checks := []oracle.Option{oracle.WithName(in.names.At), oracle.WithTolerance(float64(i.tolerance))}
	checked := !i.unchecked && i.calls.affordsChecks()
	if !checked {
		checks = append(checks, oracle.WithLaws())
	}
	if !checked && !i.unchecked {
		in.notes = append(in.notes, "--call-budget is too small to test the program for symmetry and submodularity")
	}
	guarded := oracle.Guard(oracle.Cache(i.calls.watch(process, checked), programCache), checks...)
	guarded = wrap.Like(guarded, flaggedGuard{wrap.Forward{Function: guarded}})
	if err := guarded.Err(); err != nil {
		return instance{}, err
	}
	in.cost = guarded
	if capability.Hyperedges(guarded) != nil {
		in.graph, _ = guarded.(submodular.Structured)
	}
	return i.withVertexTable(in)
}

func (i *input) checkTolerance() error {
	if i.tolerance >= 1 {
		return fmt.Errorf("--tolerance is %v: it must be below 1", i.tolerance)
	}
	return nil
}

// flaggedGuard is a guarded program whose failures name the command's flag for the tolerance.
type flaggedGuard struct{ wrap.Forward }

func (g flaggedGuard) Err() error {
	err := g.Forward.Err()
	if violation, ok := errors.AsType[*law.Violation](err); ok {
		return violation.WithToleranceOption(toleranceFlag)
	}
	return err
}

// programNotes keeps the first different lines of a program's standard error. They are shown
// once it has ended, since until then they would run into the progress line.
type programNotes struct {
	mu    sync.Mutex
	lines []string
	// open is a line that has not ended yet, and further counts the lines that found no room.
	open    []byte
	further int
}

const mostNotes, longestNote = 20, 500

func (n *programNotes) Write(text []byte) (int, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for piece := range bytes.Lines(text) {
		n.open = append(n.open, piece[:min(len(piece), longestNote-len(n.open))]...)
		if bytes.HasSuffix(piece, []byte("\n")) {
			n.endLine()
		}
	}
	return len(text), nil
}

func (n *programNotes) endLine() {
	line := strings.TrimRight(string(n.open), " \r\n")
	n.open = n.open[:0]
	switch {
	case line == "" || slices.Contains(n.lines, line):
	case len(n.lines) < mostNotes:
		n.lines = append(n.lines, line)
	default:
		n.further++
	}
}

func (n *programNotes) say(r *run) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.endLine()
	for _, line := range n.lines {
		r.say("the program says: " + line)
	}
	if n.further > 0 {
		r.say("the program wrote " + report.Count(n.further, "more line", "more lines") + " on standard error")
	}
}
