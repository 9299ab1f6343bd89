package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/report/layout"
)

// axis maps values from low to high onto the page from start to end.
type axis struct {
	low, high, start, end float64
	logarithmic           bool
}

func (a axis) at(value float64) float64 {
	if a.high <= a.low {
		return a.start
	}
	along := (value - a.low) / (a.high - a.low)
	if a.logarithmic {
		along = math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	return a.start + along*(a.end-a.start)
}

// roundAxis runs from 0 to a round number at or above top, and has about five ticks at least minStep apart.
func roundAxis(top, minStep, start, end float64) (axis, []float64) {
	if top <= 0 {
		top = 1
	}
	step := math.Pow(10, math.Floor(math.Log10(top/5)))
	for _, factor := range [...]float64{1, 2, 5, 10} {
		if top/(step*factor) <= 6 {
			step *= factor
			break
		}
	}
	step = max(step, minStep, math.SmallestNonzeroFloat64)
	ticks := []float64{0}
	for ticks[len(ticks)-1] < top {
		ticks = append(ticks, float64(len(ticks))*step)
	}
	return axis{high: ticks[len(ticks)-1], start: start, end: end}, ticks
}

// plot draws panels that share the budget axis.
type plot struct {
	canvas
	budgets axis
	solved  []SweepPoint
}

const plotLeft, plotRight, plotInset = 60, 1000, 24

// drawPlot shows the cut and its lower bound in one panel, and the number of clusters in another.
func (s Sweep) drawPlot() *canvas {
	const cutTop, cutBottom, countTop, countBottom = 28, 300, 352, 500
	p := &plot{solved: slices.DeleteFunc(slices.Clone(s.Points), func(p SweepPoint) bool { return !p.solved() })}
	p.size = point(plotRight, countBottom+44)
	if len(s.Points) == 0 {
		return &p.canvas
	}
	low, high := s.Points[0].Budget, s.Points[len(s.Points)-1].Budget
	p.budgets = axis{low, high, plotLeft + plotInset, plotRight - plotInset, low > 0 && high > 3*low}
	if s.LeastBudget > low {
		edge := p.budgets.at(min(high, s.LeastBudget))
		p.rect(rectangle(plotLeft, cutTop, edge-plotLeft, countBottom-cutTop), fill("#f1f3f5"))
	}
	p.drawBudgets(s.Points, countBottom)

	cut, count := func(p SweepPoint) float64 { return p.Cut }, func(p SweepPoint) float64 { return float64(p.Clusters) }
	cuts := p.drawPanel("Cut", cut, 0, cutTop, cutBottom)
	p.drawSeries(cuts, func(p SweepPoint) float64 { return p.LowerBound }, edgeColour, 2.5)
	p.drawSeries(cuts, cut, boundaryColour, 4.5)
	p.drawSeries(p.drawPanel("Clusters", count, 1, countTop, countBottom), count, weightColour, 4.5)

	keys := []legendKey{{"cut", stroke(boundaryColour)}, {"lower bound", stroke(edgeColour)}, {"clusters", stroke(weightColour)}}
	if s.LeastBudget > low {
		keys = append(keys, legendKey{"infeasible", swatch("#e3e7eb")})
	}
	p.legend("Least budget "+Number(s.LeastBudget), keys)
	if s.Limits != nil {
		p.footnote([]string{"Under " + strings.Join(s.Limits, " ")})
	}
	return &p.canvas
}

// drawBudgets labels each budget that has room.
func (p *plot) drawBudgets(points []SweepPoint, y float64) {
	free := math.Inf(-1)
	for _, sample := range points {
		x, text := p.budgets.at(sample.Budget), Number(sample.Budget)
		p.line(point(x, y), point(x, y+5), mutedColour, 1)
		if half := letterWidth * float64(len(text)) / 2; x-half > free {
			p.text(point(x, y+16), "middle", fill(mutedColour), text)
			free = x + half + 8
		}
	}
	title := "Budget"
	if p.budgets.logarithmic {
		title += " (logarithmic scale)"
	}
	p.text(point((plotLeft+plotRight)/2, y+38), "middle", `font-weight="700"`, title)
}

func (p *plot) drawPanel(title string, value func(SweepPoint) float64, minStep, top, bottom float64) axis {
	highest := 0.0
	for _, sample := range p.solved {
		highest = max(highest, value(sample))
	}
	values, ticks := roundAxis(highest, minStep, bottom, top)
	p.text(point(plotLeft, top-20), "start", `font-weight="700"`, title)
	for _, tick := range ticks {
		y := values.at(tick)
		p.line(point(plotLeft, y), point(plotRight, y), ruleColour, 1)
		p.text(point(plotLeft-8, y), "end", fill(mutedColour), brief(tick))
	}
	return values
}

func (p *plot) drawSeries(values axis, value func(SweepPoint) float64, colour string, radius float64) {
	at := func(sample SweepPoint) layout.Point {
		return point(p.budgets.at(sample.Budget), values.at(value(sample)))
	}
	var corners strings.Builder
	for _, sample := range p.solved {
		fmt.Fprintf(&corners, "%.1f,%.1f ", at(sample).X, at(sample).Y)
	}
	p.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="%.1f" stroke-linejoin="round"/>`+"\n", &corners, colour, radius/2)
	for _, sample := range p.solved {
		tooltip := fmt.Sprintf("Budget %s: cut %s in %s, lower bound %s",
			Precise(sample.Budget), Number(sample.Cut), Count(sample.Clusters, "cluster", "clusters"), Number(sample.LowerBound))
		p.group("point", tooltip, func() { p.circle(at(sample), radius, paint(colour, "#fff")) })
	}
}
