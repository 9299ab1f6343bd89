package report

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report/saved"
)

// Sweep is the outcome at each of a range of budgets.
type Sweep struct {
	Witness
	// Points are in increasing order of budget.
	Points []SweepPoint
	// Limits states those that hold at every point.
	Limits []string
	// Stopped reports that the run ended before its work was done.
	Stopped bool
}

// SweepPoint is the outcome at one budget.
type SweepPoint struct {
	Budget float64
	// Status is empty when the budget is infeasible. The other fields are then unset.
	Status                   clustering.Status
	Cut, LowerBound, MaxSize float64
	Clusters                 int
	// Undecided says of a budget without a Status that it is not proved infeasible.
	Undecided bool
}

func (p SweepPoint) failure() string {
	if p.Undecided {
		return "undecided"
	}
	return "infeasible"
}

func (p SweepPoint) solved() bool { return p.Status != "" }

var sweepHeader = []string{"budget", "clusters", "cut", "lower bound", "gap", "largest size", "status"}

func (s Sweep) rows() (rows [][]string) {
	for _, p := range s.Points {
		row := []string{Precise(p.Budget), "-", "-", "-", "-", "-", p.failure()}
		if p.solved() {
			row = []string{
				Precise(p.Budget), strconv.Itoa(p.Clusters), Number(p.Cut), Number(p.LowerBound),
				gapCell(gap(p.Cut, p.LowerBound, p.Status)), Number(p.MaxSize), string(p.Status),
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (s Sweep) summary() string {
	text := "least budget " + Precise(s.LeastBudget)
	if s.Vertex >= 0 {
		text += ", forced by " + listable(s.Name(s.Vertex))
	}
	if s.Limits != nil {
		text += "; under " + strings.Join(s.Limits, " ")
	}
	if s.Stopped {
		text += " (stopped early: the best found until then)"
	}
	return text
}

// WriteText gives a table with the cut plotted beside it.
func (s Sweep) WriteText(w *bufio.Writer) error {
	fmt.Fprintf(w, "%s\n\n", s.summary())
	highest := 0.0
	for _, p := range s.Points {
		highest = max(highest, p.Cut)
	}
	table := textTable{header: append(sweepHeader[:len(sweepHeader):len(sweepHeader)], "cut"), rows: s.rows()}
	table.write(w, func(row, room int) []string {
		if s.Points[row].Cut <= 0 {
			return nil
		}
		return []string{textBar(float64(room) * s.Points[row].Cut / highest)}
	})
	s.writeAdvice(w, "\nadvice  ")
	return nil
}

// textBar is so many characters long, rounded up to an eighth.
func textBar(length float64) string {
	eighths := int(math.Ceil(8*length - 1e-9))
	return strings.Repeat("█", eighths/8) + [...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

type sweepPointJSON struct {
	Budget     float64  `json:"budget"`
	Status     string   `json:"status"`
	Clusters   optional `json:"clusters"`
	Cut        optional `json:"cut"`
	LowerBound optional `json:"lower_bound"`
	MaxSize    optional `json:"max_size"`
}

func (p SweepPoint) json() sweepPointJSON {
	if !p.solved() {
		none := optional(math.NaN())
		return sweepPointJSON{p.Budget, p.failure(), none, none, none, none}
	}
	return sweepPointJSON{
		p.Budget, string(p.Status), optional(p.Clusters), optional(p.Cut), optional(p.LowerBound), optional(p.MaxSize),
	}
}

// WriteJSON gives the least budget and each point.
func (s Sweep) WriteJSON(w *bufio.Writer) error {
	points := make([]sweepPointJSON, len(s.Points))
	for i, p := range s.Points {
		points[i] = p.json()
	}
	return writeJSON(w, struct {
		Version int `json:"version"`
		witnessJSON
		Stopped bool             `json:"stopped"`
		Points  []sweepPointJSON `json:"points"`
	}{saved.Version, s.json(), s.Stopped, points})
}

// WriteCSV gives a row per point, with the keys of WriteJSON as its columns.
func (s Sweep) WriteCSV(w *bufio.Writer) error {
	cell := func(x optional) string {
		if math.IsNaN(float64(x)) {
			return ""
		}
		return strconv.FormatFloat(float64(x), 'g', -1, 64)
	}
	rows := [][]string{{"budget", "status", "clusters", "cut", "lower_bound", "max_size"}}
	for _, point := range s.Points {
		p := point.json()
		rows = append(rows, []string{
			cell(optional(p.Budget)), p.Status, cell(p.Clusters), cell(p.Cut), cell(p.LowerBound), cell(p.MaxSize),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

const sweepHeading = "Cut and clusters by budget"

// WriteSVG gives the plot.
func (s Sweep) WriteSVG(w *bufio.Writer) error {
	_, err := w.WriteString(s.drawPlot().element(sweepHeading, true))
	return err
}

// WriteHTML gives the plot and the table as a self-contained page.
func (s Sweep) WriteHTML(w *bufio.Writer) error {
	return writePage(w, "sweep.html", struct {
		page
		Advice string
		Figure figure
		Header []string
		Rows   [][]string
	}{
		page{Title: printable(s.Title), Subtitle: s.summary()}, s.advice(),
		figure{sweepHeading, "The least possible cut lies between the two lines of the upper plot.", s.drawPlot()},
		sweepHeader, s.rows(),
	})
}
