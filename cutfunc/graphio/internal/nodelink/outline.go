package nodelink

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// member is a value of the document outside its nodes and edges, or the list of either.
type member struct {
	// parent is the dotted path of the object or list that holds it.
	parent, key string
	at          scan.Scanner
	// end is the offset just after it.
	end int
}

func (m *member) path() string { return join(m.parent, m.key) }

func join(parent, key string) string {
	if parent == "" {
		return key
	}
	return parent + "." + key
}

func (m *member) opener() byte { return m.at.Peek() }

func (m *member) text() string { return m.at.Text[m.at.At:m.end] }

func (m *member) holds(other *member) bool {
	return other != nil && m.at.At <= other.at.At && other.end <= m.end
}

// holdsRecords reports whether it is a list of objects or of lists.
func (m *member) holdsRecords() bool { return m.opener() == '[' && m.at.ComesAfter("[{") }

var (
	nodeKeys = []string{"nodes", "vertices"}
	edgeKeys = []string{"edges", "links", "adjacency"}
)

func isListKey(key string) bool {
	key = textio.Key(key)
	return slices.Contains(nodeKeys, key) || slices.Contains(edgeKeys, key)
}

// outlineDocument fills in p.members. The first is the document itself.
func (p *parser) outlineDocument() error {
	if c := p.SkipSpace(); c != '{' && c != '[' {
		return p.Expected(`a JSON object with "nodes" and "edges", or a list of edges`)
	}
	whole := p.Literals
	if err := p.outline("", ""); err != nil {
		// A fault may lie earlier, in a list that the outline leapt over.
		return cmp.Or(whole.SkipValue(), err)
	}
	if p.SkipSpace() == 0 {
		return nil
	}
	// JSON Lines has a record on each line, and is read as the list of them.
	root := p.members[0]
	if root.opener() != '{' || p.Peek() != '{' || slices.ContainsFunc(p.members, func(m *member) bool {
		return m.parent == "" && isListKey(m.key)
	}) {
		return cmp.Or(whole.SkipValue(), p.Expected("nothing after the JSON document"))
	}
	root.end, p.members, p.isLines = len(p.Text), p.members[:1], true
	return nil
}

func (p *parser) outline(parent, key string) (err error) {
	const longestPath = 500
	m := &member{parent: parent, key: key, at: p.Scanner}
	p.members = append(p.members, m)
	path := m.path()
	leadsToChoice := func(choice string) bool {
		return choice != "" && (path == "" || strings.HasPrefix(choice, path+"."))
	}
	isOnPath := leadsToChoice(p.NodesPath) || leadsToChoice(p.EdgesPath)
	switch opener := m.opener(); {
	case len(path) > longestPath || opener != '[' && opener != '{':
		err = p.SkipValue()
	case isListKey(key) && !isOnPath:
		p.Leap()
	case opener == '{':
		err = p.Object(func(key string) error { return p.outline(path, key) })
	case isOnPath || p.beginsWithGraph():
		position := -1
		err = p.Sequence('[', ']', func() error {
			position++
			return p.outline(path, strconv.Itoa(position))
		})
	default:
		err = p.SkipValue()
	}
	m.end = p.At
	return err
}

// beginsWithGraph reports whether the first item of the list ahead has nodes and edges.
func (p *parser) beginsWithGraph() bool {
	ahead, lists := p.Literals, 0
	ahead.At++
	_ = ahead.Object(func(key string) error { // the outline itself reports any fault
		if isListKey(key) && ahead.Leap() {
			lists++
			return nil
		}
		return ahead.SkipValue()
	})
	return lists > 1
}
