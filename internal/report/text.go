package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering"
)

// WriteText gives the objective, what is proved of it, and a row per cluster.
func (c Clustering) WriteText(w *bufio.Writer) error {
	path := c.worstPath()
	c.writeGoalLine(w)
	fmt.Fprintf(w, "cut     %s in %s%s\n", Number(c.Cut), c.count(), c.connectivityClause())
	fmt.Fprintf(w, "status  %s\n", c.statusLine())
	if c.Status == clustering.StatusRelaxed {
		fmt.Fprintf(w, "bound   no clustering within the budget has a cut below %s\n", Number(c.LowerBound))
	} else {
		fmt.Fprintf(w, "gap     %s\n", gapLine(c.gap(), c.boundClause()))
	}
	fmt.Fprintf(w, "budget  %s\n", c.budgetLine())
	if c.Guarantee != nil {
		fmt.Fprintf(w, "proved  %s\n", c.guaranteeLine())
	}
	c.writeLimitLines(w)
	c.writePathLine(w, path)
	c.writeChangeLine(w)
	c.writeClusterTable(w)
	c.writeCrossings(w, path)
	c.writeMoves(w)
	return nil
}

func (c Clustering) connectivityClause() string {
	if connectivity := c.connectivity(); connectivity != nil {
		return fmt.Sprintf(" (connectivity %s)", Number(*connectivity))
	}
	return ""
}

func (c Clustering) statusLine() string {
	line := string(c.Status)
	if c.Status == clustering.StatusRelaxed {
		line += fmt.Sprintf(": the largest cluster is %s over the budget", percent(c.overshoot()))
	}
	if c.Stopped {
		line += " (stopped early: the best found until then)"
	}
	return line
}

// overshoot is the fraction of the budget by which the largest cluster exceeds it.
func (c Clustering) overshoot() float64 {
	if c.Status != clustering.StatusRelaxed {
		return 0
	}
	return share(c.MaxSize, c.Budget) - 1
}

func (c Clustering) budgetLine() string {
	return fmt.Sprintf("%s (largest size %s, where %s)", Precise(c.Budget), Number(c.MaxSize), sizeRule(c.EdgeScale))
}

func sizeRule(edgeScale float64) string {
	switch edgeScale {
	case 0:
		return "size = weight"
	case 1:
		return "size = weight + boundary"
	}
	return fmt.Sprintf("size = weight + %s × boundary", Number(edgeScale))
}

func (c Clustering) guaranteeLine() string {
	return fmt.Sprintf("alpha %s, epsilon %s: cut ≤ alpha·H(n)·optimum, weight + scaled boundary/alpha ≤ (1+epsilon)·budget",
		Number(c.Guarantee.Alpha), Number(c.Guarantee.Epsilon))
}

// fullest returns at most limit clusters, those of greatest load, in their own order.
func (c Clustering) fullest(limit int) []int {
	if c.Hosts != nil {
		return greatest(len(c.Clusters), limit, func(i int) float64 {
			if c.isEmpty(i) {
				return -1
			}
			return c.load(i)
		})
	}
	return greatest(len(c.Clusters), limit, func(i int) float64 { return c.Clusters[i].Size })
}

// greatest returns the limit indices in 0..n-1 of greatest value, in increasing order.
func greatest(n, limit int, value func(int) float64) []int {
	chosen := make([]int, n)
	for i := range chosen {
		chosen[i] = i
	}
	if n <= limit {
		return chosen
	}
	slices.SortFunc(chosen, func(a, b int) int { return cmp.Or(cmp.Compare(value(b), value(a)), a-b) })
	slices.Sort(chosen[:limit])
	return chosen[:limit]
}

// rowLimit is the most rows that a text table of the input's clusters has.
func (in Input) rowLimit() int {
	if in.Len > maxFullListing {
		return maxShortRows
	}
	return maxFullListing
}

func (c Clustering) writeClusterTable(w *bufio.Writer) {
	header := []string{"of budget"}
	if c.Change != nil {
		header = append(header, "continues")
	}
	c.writeTable(w, header, func(i int) []string {
		cells := []string{percent(c.load(i))}
		if c.Change != nil {
			cells = append(cells, c.Change.predecessorText(i))
		}
		return cells
	})
}

// writeTable gives a row for each cluster, with further columns between its size and its members.
func (c Clustering) writeTable(w *bufio.Writer, further []string, cells func(cluster int) []string) {
	if len(c.Clusters) == 0 {
		return
	}
	shown, terminals := c.fullest(c.rowLimit()), c.terminalSet()
	table := textTable{
		header: slices.Concat([]string{c.noun(), "weight", "boundary", "size"}, further, []string{"members"}),
	}
	for _, i := range shown {
		cluster := c.Clusters[i]
		row := []string{c.shownName(i), Number(cluster.Weight), Number(cluster.Boundary), Number(cluster.Size)}
		table.rows = append(table.rows, append(row, cells(i)...))
	}
	fmt.Fprintln(w)
	table.write(w,
		func(row, room int) []string { return c.memberLines(c.Clusters[shown[row]].Members, terminals, room) })
	if len(terminals) > 0 {
		fmt.Fprintln(w, "\n* terminal")
	}
	c.writeShortened(w, len(shown), len(c.Clusters), c.noun()+"s")
}

func (in Input) writeShortened(w *bufio.Writer, shown, all int, noun string) {
	switch {
	case shown < all:
		fmt.Fprintf(w, "\nThese are the %d largest of %d %s. --format json lists them all.\n", shown, all, noun)
	case in.Len > maxFullListing:
		fmt.Fprintln(w, "\n--format json or csv lists every member.")
	}
}
