package nodelink

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// nodeKey is a key under which every node has a value of its own.
type nodeKey struct {
	name    string
	values  []string
	indexOf map[string]int32
}

func (k *nodeKey) add(value string) {
	k.indexOf[value] = int32(len(k.values))
	k.values = append(k.values, value)
}

func (k *nodeKey) isDistinct(nodes int) bool {
	return len(k.indexOf) == nodes && len(k.values) == nodes
}

func (k *nodeKey) covers(ends []draft.Reference) bool {
	return !slices.ContainsFunc(ends, func(end draft.Reference) bool { _, ok := k.indexOf[end.ID]; return !ok })
}

var idEnding = regexp.MustCompile(`(?i)(id|key|index|idx|node|number)$`)

func (k *nodeKey) soundsLikeID() bool { return idEnding.MatchString(k.name) }

// resolveEnds finds what the ends refer to if none is an id: the nodes' names, another
// key that sounds like an id, their positions, or any other key, in that order.
func (p *parser) resolveEnds() error {
	ends := p.link.Waiting
	if len(ends) == 0 {
		return nil
	}
	if len(ends) < len(p.Ends) || p.withID > 0 && p.idKey != "" {
		return draft.ErrUndeclared(ends[0])
	}
	names := p.names()
	if p.withName > 0 && names.isDistinct(len(p.IDs)) && names.covers(ends) {
		p.IndexOf = names.indexOf
		return p.link.Resolve(p.Draft)
	}
	keys, err := p.distinctKeys()
	if err != nil {
		return err
	}
	covering := draft.Filter(keys, func(k *nodeKey) bool { return k.covers(ends) })
	best := slices.IndexFunc(covering, (*nodeKey).soundsLikeID)
	switch {
	case best < 0 && p.endsCouldBePositions():
		return p.resolvePositions(slices.Concat(covering, draft.Filter(keys, (*nodeKey).soundsLikeID)))
	case covering != nil:
		return p.resolveBy(covering[max(best, 0)], names)
	}
	if err := p.indexNames(); err != nil {
		return err
	}
	return diag.Advise(p.link.Resolve(p.Draft), "%s chooses the key of the nodes' ids", diag.WithVertexID)
}

func (p *parser) names() *nodeKey {
	names := &nodeKey{indexOf: map[string]int32{}}
	for _, name := range p.IDs {
		names.add(name)
	}
	return names
}

// indexNames makes ids of the names that nodes have in their place.
func (p *parser) indexNames() error {
	if len(p.IndexOf) == len(p.IDs) {
		return nil
	}
	names := p.IDs
	p.IDs = nil
	return p.eachNode(func(node draft.Reference, _ bool) error {
		_, err := p.Declare(names[len(p.IDs)], node.Line)
		return err
	})
}

func (p *parser) distinctKeys() ([]*nodeKey, error) {
	var keys []*nodeKey
	byName := map[string]*nodeKey{}
	err := p.eachNodeField(func(v int32, f field) error {
		if v == 0 && byName[f.Name] == nil {
			byName[f.Name] = &nodeKey{name: f.Name, indexOf: map[string]int32{}}
			keys = append(keys, byName[f.Name])
		}
		if k := byName[f.Name]; k != nil && k.isDistinct(int(v)) && !f.isCompound() && f.Text != "" {
			id, _ := f.id() // only a compound or a null can fail
			k.add(id)
		}
		return nil
	})
	return draft.Filter(keys, func(k *nodeKey) bool { return k.isDistinct(len(p.IDs)) }), err
}

// resolveBy keeps the names that the nodes have, if those tell them apart.
func (p *parser) resolveBy(key, names *nodeKey) error {
	p.Notes.Addf("took the ends of the edges as the nodes' %s (%s chooses another key)",
		textio.Quote(key.name), diag.WithVertexID)
	p.VertexAttrs.Named(key.name).IsIndex = true
	p.IndexOf, p.Aliases = key.indexOf, key.indexOf
	err := p.link.Resolve(p.Draft)
	if p.withID+p.withName == len(p.IDs) && names.isDistinct(len(p.IDs)) {
		p.IndexOf = names.indexOf
	} else {
		p.IDs = key.values
	}
	return err
}

// endsCouldBePositions reports whether edges may give places in the list of nodes, as
// NetworkX 1 and D3 3 write them: every end is a number, and no id is.
func (p *parser) endsCouldBePositions() bool {
	isAnonymous := p.withID+p.withName == 0
	if !isAnonymous && (p.hasQuotedEnd || slices.ContainsFunc(p.IDs, textio.IsDigits)) {
		return false
	}
	return !slices.ContainsFunc(p.link.Waiting, func(end draft.Reference) bool { return !textio.IsDigits(end.ID) })
}

// resolvePositions names the first of the rivals, which are keys that the ends might mean instead.
func (p *parser) resolvePositions(rivals []*nodeKey) error {
	for i, end := range p.link.Waiting {
		position, err := strconv.Atoi(end.ID)
		if err != nil || position >= len(p.IDs) {
			if len(rivals) > 0 && rivals[0].covers(p.link.Waiting) {
				return p.resolveBy(rivals[0], p.names())
			}
			return diag.Errorf(end.Line, "an edge names vertex %s, which is neither an id nor a position among the %s "+
				"(%s chooses the key of the ids)",
				textio.Quote(end.ID), diag.Counted(len(p.IDs), "node"), diag.WithVertexID)
		}
		p.Ends[i] = int32(position)
	}
	const took = "the ends of the edges are not ids, so took them as positions among the nodes, from 0"
	if len(rivals) > 0 {
		p.Notes.Addf(took+", and not as their %s (%s chooses that)", textio.Quote(rivals[0].name), diag.WithVertexID)
	} else if p.withID+p.withName > 0 {
		p.Notes.Addf(took)
	}
	return p.indexNames()
}
