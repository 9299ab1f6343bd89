package report

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
)

// Host is what a cluster of a placement is held to.
type Host struct {
	// Index is the host's place in the problem.
	Index             int
	Budget, EdgeScale float64
	// Uses has an entry for each of the placement's Resources.
	Uses []Use
}

// Use is how much of a resource a host's members take. The limit is +Inf if there is none.
type Use struct{ Amount, Limit float64 }

func (u Use) isLimited() bool { return !math.IsInf(u.Limit, 1) }

func (u Use) share() float64 { return share(u.Amount, u.Limit) }

// text shortens amounts such as bytes, which would take up half a line.
func (u Use) text() string {
	number := func(x float64) string {
		if x >= 1e6 {
			return brief(x)
		}
		return Number(x)
	}
	if !u.isLimited() {
		return number(u.Amount)
	}
	return number(u.Amount) + "/" + number(u.Limit)
}

// The objectives of a placement, as the user names them.
const (
	MinimizeLoad  = "load"
	MinimizeCut   = "cut"
	MinimizeHosts = "hosts"
)

// Placement is a measured placement of an input: a clustering with a cluster for each of its Hosts.
// Its LowerBound is on Value.
type Placement struct {
	Clustering
	Objective string
	Resources []string
	MaxLoad   float64
	// Value is the objective, with its charge of MoveCost for each move.
	Value    float64
	MoveCost float64
}

// NewPlacement describes the result of a problem. Of c it takes all but the result.
// resources names the problem's resources, in the order in which to show them.
func NewPlacement(c Clustering, problem placement.Problem, result placement.Result, resources []string) Placement {
	objectives := map[placement.Objective]string{
		placement.MaxLoad: MinimizeLoad, placement.Cut: MinimizeCut, placement.HostsUsed: MinimizeHosts,
	}
	c.Result = clustering.Result{
		Labels: result.Labels, Cut: result.Cut, LowerBound: result.LowerBound, Status: result.Status, Stopped: result.Stopped,
	}
	if problem.Minimize == placement.MaxLoad {
		c.PeakLoad = max(result.MaxLoad, math.SmallestNonzeroFloat64)
	}
	p := Placement{
		Clustering: c, Objective: objectives[problem.Minimize], Resources: resources,
		MaxLoad: result.MaxLoad, Value: result.Value, MoveCost: problem.MoveCost,
	}
	p.Limits, p.Goal = NewLimits(problem.Limits, result.LimitValues), NewGoal(problem.Goal, result.GoalValue)
	if p.Goal != nil {
		p.Goal.BreaksTies = problem.Minimize != placement.Cut
	}
	for h, usage := range result.Hosts {
		p.add(problem.Hosts[h], usage)
	}
	return p
}

// TrueScale returns what a boundary is multiplied by, given the two fields of a problem or a host.
func TrueScale(boundaryScale float64, weightOnly bool) float64 {
	if weightOnly {
		return 0
	}
	return cmp.Or(boundaryScale, 1)
}

// add appends a host and what it carries.
func (p *Placement) add(host placement.Host, usage placement.Usage) {
	limits := Host{Index: len(p.Hosts), Budget: host.Budget, EdgeScale: TrueScale(host.BoundaryScale, host.WeightOnly)}
	for _, resource := range p.Resources {
		limit, limited := host.Capacity[resource]
		if !limited {
			limit = math.Inf(1)
		}
		limits.Uses = append(limits.Uses, Use{usage.Resources[resource], limit})
	}
	p.Hosts = append(p.Hosts, limits)
	p.Names = append(p.Names, usage.Name)
	p.Clusters = append(p.Clusters, clustering.Cluster{
		Members: usage.Members, Weight: usage.Weight, Boundary: usage.Boundary, Size: usage.Size,
	})
}

func (c Clustering) hostSizeRule() string {
	scale := c.Hosts[0].EdgeScale
	if slices.ContainsFunc(c.Hosts, func(h Host) bool { return h.EdgeScale != scale }) {
		return "size = weight + edge_scale × boundary"
	}
	return sizeRule(scale)
}

// summary returns the three figures of a placement, with the objective first.
func (p Placement) summary() []tile {
	fullest := p.shownName(p.fullest(1)[0])
	tiles := []tile{
		{MinimizeLoad, p.loadText(p.MaxLoad), fmt.Sprintf("at most, on host %s", fullest)},
		{MinimizeCut, Number(p.Cut), "between hosts"},
		{MinimizeHosts, strconv.Itoa(len(p.occupied())), fmt.Sprintf("of %d in use", len(p.Hosts))},
	}
	at := slices.IndexFunc(tiles, func(t tile) bool { return t.Label == p.Objective })
	return slices.Concat(tiles[at:at+1], tiles[:at], tiles[at+1:])
}

func (p Placement) writeSummary(w *bufio.Writer) {
	if p.Goal.isObjective() {
		p.writeGoalLine(w)
	}
	for _, figure := range p.summary() {
		if figure.Label == MinimizeCut {
			figure.Detail += p.connectivityClause()
		}
		fmt.Fprintf(w, "%-8s%s %s\n", figure.Label, figure.Value, figure.Detail)
	}
	if !p.Goal.isObjective() {
		p.writeGoalLine(w)
	}
}

func (p Placement) gap() float64 { return gap(p.Value, p.LowerBound, p.Status) }

// boundClause says what the lower bound is a bound on.
func (p Placement) boundClause() string {
	clause := boundOn(p.Objective, p.LowerBound)
	if p.Goal.isObjective() {
		clause = boundOn("goal", p.LowerBound)
	}
	if p.MoveCost > 0 && p.Objective != MinimizeHosts {
		clause += fmt.Sprintf(" with its charge for moves, which is %s", Number(p.Value))
	}
	return clause
}

// WriteText gives the objective, what is proved of it, a row per host, and the moves.
func (p Placement) WriteText(w *bufio.Writer) error {
	path := p.worstPath()
	p.writeSummary(w)
	fmt.Fprintf(w, "status  %s\n", p.statusLine())
	fmt.Fprintf(w, "gap     %s\n", gapLine(p.gap(), p.boundClause()))
	p.writeLimitLines(w)
	p.writePathLine(w, path)
	p.writeChangeLine(w)
	p.writeHostTable(w)
	p.writeCrossings(w, path)
	p.writeMoves(w)
	return nil
}

func (p Placement) writeHostTable(w *bufio.Writer) {
	header := []string{"budget", "load"}
	for _, resource := range p.Resources {
		header = append(header, printable(resource))
	}
	p.writeTable(w, header, func(h int) []string {
		cells := []string{Number(p.budgetOf(h)), p.loadText(p.load(h))}
		for _, use := range p.Hosts[h].Uses {
			cells = append(cells, use.text())
		}
		return cells
	})
	fmt.Fprintf(w, "\n%s, and load = size / budget\n", p.hostSizeRule())
}

// WriteHTML gives a self-contained report.
func (p Placement) WriteHTML(w *bufio.Writer) error { return writePage(w, "clustering.html", p.page()) }

func (p Placement) page() clusteringPage {
	labels := map[string]string{MinimizeLoad: "Largest load", MinimizeCut: "Cut", MinimizeHosts: "Hosts"}
	tiles := p.summary()
	for i := range tiles {
		tiles[i].Label = labels[tiles[i].Label]
	}
	tiles[0].Detail += "; " + p.statusLine()
	if p.Goal.isObjective() {
		tiles[0].Detail = "between hosts"
		tiles = slices.Insert(tiles, 0, p.Goal.tile(p.statusLine()))
	} else if p.Goal != nil {
		tiles = append(tiles, p.Goal.tile("breaks ties"))
	}
	content := p.Clustering.page(slices.Insert(tiles, 1, gapTile(p.gap(), p.boundClause())))
	content.Resources = p.resourceTable()
	return content
}
