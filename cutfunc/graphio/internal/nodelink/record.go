package nodelink

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// wrappers are the keys under which Cytoscape, Gephi, graphology and others nest the attributes of a node or an edge.
var wrappers = []string{"data", "attributes", "metadata", "properties"}

// field is a value of a record under its dotted key.
type field struct {
	draft.Property
	// opener is the value's first byte.
	opener byte
	// isTaken is set for an id or an end, and for what lies inside one. Those are no attributes.
	isTaken bool
}

func (f field) scanner() *scan.Literals {
	return &scan.Literals{Scanner: scan.Scanner{Text: f.Text, Line: f.Line}}
}

func (f field) isCompound() bool { return f.opener == '[' || f.opener == '{' }

func (f field) id() (string, error) {
	switch {
	case f.opener == '"':
		return f.Text, nil
	case f.isCompound():
		return readID(f.scanner())
	case f.Text == "":
		return "", diag.Errorf(f.Line, "a vertex id is null")
	}
	return strings.TrimSuffix(f.Text, ".0"), nil // pandas turns 1 into 1.0
}

func readField(s *scan.Literals, name string) (f field, err error) {
	f.opener = s.SkipSpace()
	f.Name, f.Line = name, s.Line
	f.Text, err = s.Value()
	return f, err
}

// readID reads a vertex id. NetworkX writes a tuple as a list, whose layout must not matter.
func readID(s *scan.Literals) (id string, err error) {
	switch s.SkipSpace() {
	case '{': // D3 replaces the ends of a link by the nodes themselves
		found := false
		err = s.Object(func(key string) (err error) {
			if key != "id" {
				return s.SkipValue()
			}
			id, err = readID(s)
			found = true
			return err
		})
		if err == nil && !found {
			err = diag.Errorf(s.Line, `an object that stands for a vertex has no "id": %s and %s take a dotted key`,
				diag.WithSource, diag.WithTarget)
		}
		return id, err
	case '[':
		var parts []string
		err = s.Sequence('[', ']', func() error {
			part, err := readID(s)
			parts = append(parts, part)
			return err
		})
		return "(" + strings.Join(parts, ", ") + ")", err
	}
	f, err := readField(s, "")
	if err != nil {
		return "", err
	}
	return f.id()
}

// record is a node or an edge, flattened.
type record []field

func (p *parser) readRecord() error {
	p.record = p.record[:0]
	return p.record.add(&p.Literals, "", 0)
}

// add reads an object. One inside it is a field, unless it is a wrapper, and so is each of its own members.
func (r *record) add(s *scan.Literals, prefix string, depth int) error {
	const deepest, longestKey = 4, 200
	return s.Object(func(key string) error {
		name := join(prefix, key)
		opens := s.Peek() == '{' && depth < deepest && len(name) <= longestKey
		if opens && slices.Contains(wrappers, key) {
			return r.add(s, name, depth+1)
		}
		f, err := readField(s, name)
		*r = append(*r, f)
		if err != nil || !opens {
			return err
		}
		return r.add(f.scanner(), name, depth+1)
	})
}

// readPair reads an edge such as ["a", "b"], which may have a weight or its attributes third, as NetworkX lists it.
func (p *parser) readPair() error {
	p.record = p.record[:0]
	line, names := p.Line, []string{"source", "target", "weight"}
	err := p.Sequence('[', ']', func() error {
		if len(names) == 0 {
			return diag.Errorf(line, "an edge that is a list has two vertices and a weight, and this has more")
		}
		name := names[0]
		names = names[1:]
		if name == "weight" && p.Peek() == '{' {
			return p.record.add(&p.Literals, "", 0)
		}
		f, err := readField(&p.Literals, name)
		p.record = append(p.record, f)
		return err
	})
	if err == nil && len(names) > 1 {
		return diag.Errorf(line, "an edge that is a list needs two vertices")
	}
	return err
}

// find returns the last field with exactly that key, or else the first in any letter case or inside a wrapper, or -1.
// It also counts the fields that fit as well.
func (r record) find(key string) (at, count int) {
	for _, fits := range []func(name, key string) bool{isEqual, strings.EqualFold, isWrapped} {
		for i := range r {
			if !fits(r[i].Name, key) {
				continue
			}
			if count == 0 || r[i].Name == key {
				at = i
			}
			count++
		}
		if count > 0 {
			return at, count
		}
	}
	return -1, 0
}

func isEqual(name, key string) bool { return name == key }

func isWrapped(name, key string) bool {
	wrapper, inner, _ := strings.Cut(name, ".")
	return strings.EqualFold(inner, key) && slices.Contains(wrappers, wrapper)
}

func (r record) text(key string) string {
	for i := range r {
		if r[i].Name == key {
			return r[i].Text
		}
	}
	return ""
}

// name returns what a node with no id goes by.
func (r record) name() (string, bool) {
	for _, key := range []string{"name", "key", "label"} {
		for _, f := range r {
			if strings.EqualFold(f.Name, key) && f.Text != "" {
				return f.Text, true
			}
		}
	}
	return "", false
}

// findID returns the field of the record with the chosen key, or else "id", or -1.
func (p *parser) findID() int {
	at, _ := p.record.find(cmp.Or(p.idKey, "id"))
	if at >= 0 && p.idKey == "" && p.isPlain && isWrapped(p.record[at].Name, "id") {
		return -1
	}
	return at
}

func (r record) take(i int) field {
	r[i].isTaken = true
	for j := i + 1; r[i].opener == '{' && j < len(r) && strings.HasPrefix(r[j].Name, r[i].Name+"."); j++ {
		r[j].isTaken = true
	}
	return r[i]
}

func (r record) keys() (keys []string) {
	for _, f := range r {
		keys = append(keys, f.Name)
	}
	return keys
}

func (r record) setIn(attrs *draft.Attributes, owner int32) {
	for i := range r {
		if f := &r[i]; !f.isTaken {
			attrs.Named(f.Name).Set(owner, f.Text, f.Line)
		}
	}
}

// identified reads a bare id, or into p.record an object that may have one.
func (p *parser) identified() (id string, found bool, err error) {
	if p.Peek() != '{' {
		p.record = p.record[:0]
		id, err = readID(&p.Literals)
		return id, true, err
	}
	if err := p.readRecord(); err != nil {
		return "", false, err
	}
	at := p.findID()
	if at < 0 {
		return "", false, nil
	}
	id, err = p.record.take(at).id()
	return id, true, err
}

// usualEnds adds to those of tables the keys of Neo4j, Graphviz and dagre.
var usualEnds = append(slices.Clone(draft.UsualEnds), [][2][]string{
	{{"start", "startnode"}, {"end", "endnode"}}, {{"tail"}, {"head"}}, {{"u"}, {"v"}}, {{"v"}, {"w"}},
}...)

// findEnds returns the fields of the record that hold an edge's ends, and -1 for each that it lacks.
func (p *parser) findEnds() (at [2]int, err error) {
	for side := range at {
		key, count := cmp.Or(p.ChosenEnd(side), draft.EndNames[side]), 0
		at[side], count = p.record.find(key)
		if count > 1 {
			return at, diag.Errorf(p.record[at[side]].Line, "an edge has more than one %s: "+
				"%s and %s choose by the exact name", textio.Quote(key), diag.WithSource, diag.WithTarget)
		}
	}
	if min(at[0], at[1]) >= 0 || p.ChoosesEnds() {
		return at, nil
	}
	keys := p.record.keys()
	known := [2]int{slices.Index(keys, p.endKeys[0]), slices.Index(keys, p.endKeys[1])}
	if min(known[0], known[1]) >= 0 {
		return known, nil
	}
	for i, key := range keys {
		if wrapper, inner, _ := strings.Cut(key, "."); slices.Contains(wrappers, wrapper) {
			key = inner
		}
		keys[i] = textio.Key(key)
	}
	for _, usual := range usualEnds {
		var found [2]int
		for side := range found {
			found[side] = slices.IndexFunc(keys, func(key string) bool { return slices.Contains(usual[side], key) })
		}
		if min(found[0], found[1]) >= 0 {
			p.endKeys = [2]string{p.record[found[0]].Name, p.record[found[1]].Name}
			return found, nil
		}
	}
	return at, nil
}
