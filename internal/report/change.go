package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/report/saved"
)

// Change compares an answer with its start.
type Change struct {
	start saved.Clustering
	// continues has, for each cluster of the answer, the start's label that it continues, or saved.Unlisted.
	continues    []int
	moved, added []int
}

// NewChange compares labels with a start, given the start's label that each cluster continues.
// A vertex has moved if its cluster does not continue the one that it was in.
func NewChange(start saved.Clustering, labels, continues []int) *Change {
	change := &Change{start: start, continues: continues}
	for v, before := range start.Labels {
		if before == saved.Unlisted {
			change.added = append(change.added, v)
		} else if continues[labels[v]] != before {
			change.moved = append(change.moved, v)
		}
	}
	return change
}

// ChangeFrom compares the placement with the name of each element's host in a start, or "" for a new element.
func (p Placement) ChangeFrom(hosts []string) *Change {
	start := saved.Clustering{Labels: make([]int, len(hosts)), Names: slices.Clone(p.Names)}
	labelOf, eachItself := map[string]int{"": saved.Unlisted}, make([]int, len(p.Names))
	for h, name := range p.Names {
		labelOf[name], eachItself[h] = h, h
	}
	for v, name := range hosts {
		if _, known := labelOf[name]; !known {
			labelOf[name], start.Names = len(start.Names), append(start.Names, name)
		}
		start.Labels[v] = labelOf[name]
	}
	return NewChange(start, p.Labels, eachItself)
}

// predecessor returns the name of the start's cluster that cluster i continues, or nil.
func (c *Change) predecessor(i int) *string {
	if c.continues[i] == saved.Unlisted {
		return nil
	}
	return new(c.start.Name(c.continues[i]))
}

func (c *Change) predecessorText(i int) string {
	if name := c.predecessor(i); name != nil {
		return printable(*name)
	}
	return "-"
}

// predecessorJSON is null for a new cluster, where a nil pointer would drop the key.
type predecessorJSON struct{ name *string }

func (p predecessorJSON) MarshalJSON() ([]byte, error) { return json.Marshal(p.name) }

type moveJSON struct {
	Vertex string `json:"vertex"`
	From   string `json:"from"`
	To     string `json:"to"`
}

type changeJSON struct {
	Moved   int        `json:"moved"`
	Moves   []moveJSON `json:"moves"`
	Added   []string   `json:"added"`
	Removed []string   `json:"removed"`
}

func (c Clustering) move(v int) moveJSON {
	return moveJSON{c.Name(v), c.Change.start.Name(c.Change.start.Labels[v]), c.clusterName(c.Labels[v])}
}

func (c Clustering) changeJSON() *changeJSON {
	if c.Change == nil {
		return nil
	}
	moves := make([]moveJSON, len(c.Change.moved))
	for i, v := range c.Change.moved {
		moves[i] = c.move(v)
	}
	return &changeJSON{len(moves), moves, c.names(c.Change.added), append([]string{}, c.Change.start.Removed...)}
}

// shownMoves returns the first moves with printable names, and a sentence that counts them.
func (c Clustering) shownMoves(limit int) (moves []moveJSON, note string) {
	all := c.Change.moved
	for _, v := range all[:min(limit, len(all))] {
		move := c.move(v)
		moves = append(moves, moveJSON{printable(move.Vertex), printable(move.From), printable(move.To)})
	}
	if len(moves) < len(all) {
		return moves, fmt.Sprintf("These are the first %d of %d moves. --format json lists them all.", limit, len(all))
	}
	return moves, Count(len(all), "vertex", "vertices") + " moved."
}

// changeDetail follows the number of moves.
func (c Clustering) changeDetail() string {
	added, removed := len(c.Change.added), len(c.Change.start.Removed)
	clauses := []string{"of " + Count(c.Len-added, "vertex", "vertices")}
	if added > 0 {
		clauses = append(clauses, fmt.Sprintf("%d added", added))
	}
	if removed > 0 {
		clauses = append(clauses, fmt.Sprintf("%d removed", removed))
	}
	return strings.Join(clauses, "; ")
}

func (c Clustering) writeChangeLine(w *bufio.Writer) {
	if c.Change != nil {
		fmt.Fprintf(w, "moved   %d %s\n", len(c.Change.moved), c.changeDetail())
	}
}

func (c Clustering) writeMoves(w *bufio.Writer) {
	if c.Change == nil || len(c.Change.moved) == 0 {
		return
	}
	moves, note := c.shownMoves(c.rowLimit())
	table := textTable{header: []string{"from", "to", "moved"}}
	if c.Hosts == nil {
		table.header = []string{"from old", "to new", "moved"}
	}
	for _, move := range moves {
		table.rows = append(table.rows, []string{move.From, move.To})
	}
	fmt.Fprintln(w)
	table.write(w, func(row, _ int) []string { return []string{moves[row].Vertex} })
	if len(moves) < len(c.Change.moved) {
		fmt.Fprintf(w, "\n%s\n", note)
	}
}

// Continuations returns, for each of k clusters, the start's label that it continues, or saved.Unlisted.
// No label is continued twice, and the choice leaves as few vertices moved as any does.
func Continuations(start, labels []int, k int) []int {
	old := slices.Compact(slices.Sorted(slices.Values(start)))
	columnsOf := make([][]int, k)
	for v, before := range start {
		if before != saved.Unlisted {
			column, _ := slices.BinarySearch(old, before)
			columnsOf[labels[v]] = append(columnsOf[labels[v]], column)
		}
	}
	overlaps := make([][]offer, k)
	for i, columns := range columnsOf {
		slices.Sort(columns)
		for at, column := range columns {
			if at == 0 || column != columns[at-1] {
				overlaps[i] = append(overlaps[i], offer{column: column})
			}
			overlaps[i][len(overlaps[i])-1].worth++
		}
	}
	continues := heaviestMatching(overlaps, len(old))
	for i, column := range continues {
		continues[i] = saved.Unlisted
		if column != unmatched {
			continues[i] = old[column]
		}
	}
	return continues
}
