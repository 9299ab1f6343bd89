package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report"
)

const redrawEvery = 200 * time.Millisecond

// progressLine keeps one line of a terminal up to date. A nil one shows nothing.
type progressLine struct {
	terminal io.Writer
	width    int
	began    time.Time
	stop     chan struct{}
	stopOnce sync.Once
	stopped  sync.WaitGroup

	mu    sync.Mutex
	stage string
}

// startProgress returns nil unless w is a terminal.
func startProgress(w io.Writer, stage string, began time.Time) *progressLine {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width < 2 {
		width = 80
	}
	return newProgressLine(w, width, stage, began)
}

// newProgressLine leaves the last column free, where some terminals would wrap.
func newProgressLine(terminal io.Writer, width int, stage string, began time.Time) *progressLine {
	p := &progressLine{terminal: terminal, width: width - 1, began: began, stop: make(chan struct{}), stage: stage}
	p.stopped.Go(p.redraw)
	return p
}

// redraw overwrites with spaces rather than escape codes, which not every console knows.
func (p *progressLine) redraw() {
	ticker, drawn := time.NewTicker(redrawEvery), 0
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			if drawn > 0 {
				// Two more cover an echoed ^C.
				fmt.Fprintf(p.terminal, "\r%s\r", strings.Repeat(" ", min(drawn+2, p.width)))
			}
			return
		case <-ticker.C:
			p.mu.Lock()
			line := fmt.Sprintf("%5.1fs  %s", time.Since(p.began).Seconds(), p.stage)
			p.mu.Unlock()
			drawn = min(max(drawn, len(line)), p.width)
			fmt.Fprintf(p.terminal, "\r%-*.*s", drawn, drawn, line)
		}
	}
}

func (p *progressLine) show(stage string) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage = stage
}

// follow returns the options that feed a search's progress to the line, after a prefix.
func (p *progressLine) follow(prefix, objective string) []clustering.Option {
	if p == nil {
		return nil
	}
	return []clustering.Option{clustering.WithProgress(func(now clustering.Progress) {
		p.showBest(prefix+now.Stage, objective, now.Cut, now.LowerBound)
	})}
}

// followPlacement is follow for a placement.
func (p *progressLine) followPlacement(objective string) []placement.Option {
	if p == nil {
		return nil
	}
	return []placement.Option{placement.WithProgress(func(now placement.Progress) {
		p.showBest(now.Stage, objective, now.Value, now.LowerBound)
	})}
}

// showBest shows the best value so far, which is +Inf while there is no answer.
func (p *progressLine) showBest(stage, objective string, value, lowerBound float64) {
	if math.IsInf(value, 1) {
		p.show(stage + ": nothing feasible yet")
		return
	}
	text := fmt.Sprintf("%s: %s %s", stage, objective, report.Number(value))
	if lowerBound > 0 {
		text += ", lower bound " + report.Number(lowerBound)
	}
	p.show(text + "  (Ctrl-C keeps the best so far)")
}

// erase stops the updates and leaves the line empty.
func (p *progressLine) erase() {
	if p != nil {
		p.stopOnce.Do(func() { close(p.stop) })
		p.stopped.Wait()
	}
}
