package report

import (
	"fmt"
	"math"
	"strconv"
)

// loadTable is the page's table of each cluster's load, with a bar for each.
type loadTable struct {
	Heading, Note string
	// Limit says what the mark on the bars is, and LimitAt where it lies along them, in percent.
	Limit, LimitAt string
	// Header names the figures of a row.
	Header []string
	Rows   []loadRow
}

type loadRow struct {
	Name string
	Hue  hue
	// WeightWidth and BoundaryWidth are the bar's two parts, in percent.
	WeightWidth, BoundaryWidth string
	Figures                    []string
	Load                       string
	Over                       bool
	Count                      int
	Members                    []string
	Unlisted                   int
}

func cssPercent(fraction float64) string { return strconv.FormatFloat(100*fraction, 'f', 2, 64) }

// barLength returns the fraction of a limit that a whole bar must stand for, to hold the largest finite one.
func barLength(rows []int, fraction func(int) float64) float64 {
	length := 1.0
	for _, i := range rows {
		if !math.IsInf(fraction(i), 1) {
			length = max(length, fraction(i))
		}
	}
	return length
}

func (c Clustering) loadTable(hues []hue) loadTable {
	shown, terminals := c.fullest(maxPageRows), c.terminalSet()
	length := barLength(shown, func(i int) float64 {
		_, size := c.filled(i)
		return size
	})
	table := loadTable{
		Heading: "Load against the budget", Note: c.loadRule(), Limit: c.fullBar(), LimitAt: cssPercent(1 / length),
		Header: []string{"Weight", "Boundary", "Size"},
	}
	switch {
	case c.PeakLoad > 0:
		table.Heading = "Load of each host"
		table.Header = append(table.Header, "Budget", "Load")
	case c.Hosts != nil:
		table.Header = append(table.Header, "Budget", "Of budget")
	case c.Change != nil:
		table.Header = append(table.Header, "Continues", "Of budget")
	default:
		table.Header = append(table.Header, "Of budget")
	}
	if len(shown) < len(c.Clusters) {
		table.Note += fmt.Sprintf(" These are the %d largest of %s.", len(shown), c.count())
	}
	for _, i := range shown {
		row := c.loadRow(i, length)
		row.Hue = hues[i]
		row.Members = c.pageMembers(i, terminals, len(shown))
		row.Unlisted = row.Count - len(row.Members)
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (c Clustering) loadRule() string {
	if c.Hosts == nil {
		return "A cluster's " + sizeRule(c.EdgeScale) + "."
	}
	return "A host's " + c.hostSizeRule() + ", and its load is size / budget."
}

func (c Clustering) loadRow(i int, barLength float64) loadRow {
	cluster := c.Clusters[i]
	weight, size := c.filled(i)
	weight, size = min(1, weight/barLength), min(1, size/barLength)
	row := loadRow{
		Name: c.shownName(i), WeightWidth: cssPercent(weight), BoundaryWidth: cssPercent(size - weight),
		Figures: []string{Number(cluster.Weight), Number(cluster.Boundary), Number(cluster.Size)},
		Load:    c.loadText(c.load(i)), Over: c.isOver(i), Count: len(cluster.Members),
	}
	if c.Hosts != nil {
		row.Figures = append(row.Figures, Number(c.budgetOf(i)))
	} else if c.Change != nil {
		row.Figures = append(row.Figures, c.Change.predecessorText(i))
	}
	return row
}

// pageMembers names as many of a cluster's members as a table of so many rows has room for.
func (c Clustering) pageMembers(i int, terminals map[int]bool, rows int) (names []string) {
	listed := terminalsFirst(c.Clusters[i].Members, terminals)
	if c.Len > maxPageNames {
		listed = listed[:min(len(listed), maxPageNames/rows, 100)]
	}
	for _, v := range listed {
		name := printable(c.Name(v))
		if terminals[v] {
			name += " (terminal)"
		}
		names = append(names, name)
	}
	return names
}

// resourceTable has a row for each host, with a bar for each resource.
type resourceTable struct {
	Resources []string
	Rows      []resourceRow
}

type resourceRow struct {
	Name  string
	Cells []resourceCell
}

type resourceCell struct {
	Text, Share string
	// Width and LimitAt are in percent of the bar. They are empty where there is no limit.
	Width, LimitAt string
	Over           bool
}

func (p Placement) resourceTable() *resourceTable {
	if len(p.Resources) == 0 {
		return nil
	}
	shown := p.fullest(maxPageRows)
	table := &resourceTable{Rows: make([]resourceRow, len(shown))}
	for r, resource := range p.Resources {
		table.Resources = append(table.Resources, printable(resource))
		length := barLength(shown, func(h int) float64 { return p.Hosts[h].Uses[r].share() })
		for at, h := range shown {
			use := p.Hosts[h].Uses[r]
			cell := resourceCell{Text: Number(use.Amount), Share: "no limit"}
			if use.isLimited() {
				cell = resourceCell{
					Text: Number(use.Amount) + " of " + Number(use.Limit), Share: percent(use.share()),
					Width: cssPercent(min(1, use.share()/length)), LimitAt: cssPercent(1 / length),
					Over: exceeds(use.Amount, use.Limit),
				}
			}
			table.Rows[at] = resourceRow{p.shownName(h), append(table.Rows[at].Cells, cell)}
		}
	}
	return table
}
