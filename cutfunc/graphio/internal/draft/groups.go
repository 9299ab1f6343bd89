package draft

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// noGroupWords are how tools write a missing value.
var noGroupWords = []string{"", "-", "false", "none", "null", "na", "n/a", "#n/a", "nan"}

// GroupsFrom returns the groups that must share a cluster.
func (d *Draft) GroupsFrom(s *Attributes) ([][]int, error) {
	a, err := s.Choose(d.TogetherRole(), d.NumVertices(), &d.Notes)
	if a == nil {
		return nil, err
	}
	return d.GroupsOf(s, a)
}

// GroupsOf returns the groups of two or more vertices. Equal values make a group. A value may also
// list several groups, or name the other vertex of a pair.
func (d *Draft) GroupsOf(s *Attributes, a *Attribute) ([][]int, error) {
	g := grouping{Draft: d, name: textio.Quote(a.name), inTable: s.Delimiter != 0}
	if err := g.takeLabels(a); err != nil {
		return nil, err
	}
	g.splitLists()
	pairs := g.takePairs()
	return append(g.groups(), pairs...), nil
}

// grouping turns the values of one attribute into groups.
type grouping struct {
	*Draft
	// name is the attribute's, quoted.
	name    string
	inTable bool
	// labels has a cell for each vertex and each group that it is in, in the order of the vertices.
	labels []Cell
}

func (g *grouping) takeLabels(a *Attribute) error {
	for _, c := range a.Cells {
		c.Text = textio.Trim(c.Text)
		if !g.inTable && strings.HasPrefix(c.Text, "{") {
			return errValue(g.DescribeVertex(c.Owner), a, c, "must be one name, or a list of names")
		}
		if !slices.Contains(noGroupWords, strings.ToLower(c.Text)) {
			g.labels = append(g.labels, c)
		}
	}
	g.Notes.Count(len(a.Cells)-len(g.labels), "vertex",
		`left in no group %s whose %s is a word such as "none" or "NA"`, g.name)
	return nil
}

func (g *grouping) uses() map[string]int {
	uses := map[string]int{}
	for _, c := range g.labels {
		uses[c.Text]++
	}
	return uses
}

// splitLists splits each value that is a list. A name may hold a comma or a space too,
// so the other values are the evidence.
func (g *grouping) splitLists() {
	uses, listedIn := g.uses(), map[string]int{}
	for label := range uses {
		for _, item := range items(label) {
			listedIn[item]++
		}
	}
	standsAlone := func(item string) bool { _, isVertex := g.vertexNamed(item); return uses[item] > 0 || isVertex }
	isStray := func(item string) bool { return listedIn[item] < 2 && !standsAlone(item) }
	var labels []Cell
	var split, doubted []string
	for _, c := range g.labels {
		list := items(c.Text)
		isMarked, isShared := len(textio.SplitList(c.Text)) > 1, uses[c.Text] > 1
		hasEvidence := len(list) > 1 && slices.ContainsFunc(list, standsAlone)
		// In a table, [0, 1] is as likely a place on a grid.
		isLiteral := textio.IsBracketed(c.Text) && (!g.inTable || !slices.ContainsFunc(list, textio.IsNumber))
		isList := isLiteral || isMarked && (hasEvidence || !isShared) ||
			hasEvidence && !isShared && !slices.ContainsFunc(list, isStray)
		switch {
		case isList && len(list) > 1:
			split = append(split, c.Text)
		case isList:
		case hasEvidence || isMarked:
			doubted = append(doubted, c.Text)
			fallthrough
		default:
			list = []string{c.Text}
		}
		for _, item := range list {
			labels = append(labels, Cell{item, c.Owner, c.Line})
		}
	}
	g.labels = labels
	if split != nil {
		g.Notes.Count(len(split), "value", "read as a list %s of %s, such as %s", g.name, textio.Quote(split[0]))
	}
	if doubted != nil {
		g.Notes.Addf(`took %s of %s as one name (a list is written as in "[a, b]")`, textio.Quote(doubted[0]), g.name)
	}
}

// items splits at the marks of a list, or else at spaces.
func items(label string) []string {
	if list := textio.SplitList(label); len(list) > 1 || textio.IsBracketed(label) {
		return list
	}
	return strings.Fields(label)
}

// vertexNamed leaves out numbers, which name groups as often as they do vertices.
func (g *grouping) vertexNamed(label string) (int32, bool) {
	v, ok := g.IndexOf[label]
	return v, ok && !textio.IsDigits(label)
}

// takePairs takes out the labels that name another vertex, and returns each as a pair. A label that several
// vertices share is a group's name, unless the labels are names of vertices throughout.
// A number names a vertex only if that vertex names the other in turn.
func (g *grouping) takePairs() (pairs [][]int) {
	uses := g.uses()
	// sharers holds, for a vertex and one that its label names, how many vertices have that label.
	sharers := map[[2]int32]int{}
	areVertices, hasLone := true, false
	for _, c := range g.labels {
		v, ok := g.LookUp(c.Text)
		if ok {
			sharers[[2]int32{c.Owner, v}] = uses[c.Text]
		}
		areVertices = areVertices && ok && v != c.Owner && !textio.IsDigits(c.Text)
		hasLone = hasLone || uses[c.Text] == 1
	}
	seen, doubted := map[[2]int32]bool{}, ""
	g.labels = slices.DeleteFunc(g.labels, func(c Cell) bool {
		v, ok := g.LookUp(c.Text)
		isNumber, isShared := textio.IsDigits(c.Text), uses[c.Text] > 1
		switch {
		case !ok || sharers[[2]int32{v, v}] > 0 || isNumber && (isShared || sharers[[2]int32{v, c.Owner}] != 1):
			return false
		case isShared && (!areVertices || !hasLone):
			doubted = c.Text
			return false
		}
		if pair := [2]int32{min(c.Owner, v), max(c.Owner, v)}; !seen[pair] {
			seen[pair] = true
			pairs = append(pairs, []int{int(pair[0]), int(pair[1])})
		}
		return true
	})
	g.Notes.Count(len(pairs), "pair", "made %s of the vertices whose %s names another vertex", g.name)
	if doubted != "" {
		g.Notes.Addf("took %s of %s as the name of a group, which the vertex of that name is not in",
			textio.Quote(doubted), g.name)
	}
	return pairs
}

func (g *grouping) groups() [][]int {
	var groups [][]int
	var labels []string
	groupOf := map[string]int{}
	for _, c := range g.labels {
		group, ok := groupOf[c.Text]
		if !ok {
			group, groupOf[c.Text] = len(groups), len(groups)
			groups, labels = append(groups, nil), append(labels, c.Text)
		}
		if !ok || groups[group][len(groups[group])-1] != int(c.Owner) {
			groups[group] = append(groups[group], int(c.Owner))
		}
	}
	shared := Filter(groups, func(group []int) bool { return len(group) > 1 })
	if lone := slices.IndexFunc(groups, func(group []int) bool { return len(group) == 1 }); lone >= 0 {
		g.Notes.Count(len(groups)-len(shared), "value", "ignored %s of %s that no second vertex shares, such as %s",
			g.name, textio.Quote(labels[lone]))
	}
	return shared
}
