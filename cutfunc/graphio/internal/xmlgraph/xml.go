// Package xmlgraph reads GraphML and GEXF.
package xmlgraph

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// xmlReader walks the elements of an XML document, for GraphML and GEXF.
type xmlReader struct {
	decoder *xml.Decoder
	depth   int
	// space is the namespace of the root, and so of the format's own elements.
	space string
}

func newXMLReader(text string) xmlReader {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return xmlReader{decoder: decoder}
}

// Root returns the name of the first element, or "".
func Root(head string) string {
	r := newXMLReader(head)
	for {
		token, err := r.decoder.RawToken()
		if err != nil {
			return ""
		}
		if element, ok := token.(xml.StartElement); ok {
			return element.Name.Local
		}
	}
}

// document reads the text, and calls child for each element in its root. The format is spelled as in a message.
func (r *xmlReader) document(format string, child func(xml.StartElement) error) error {
	return r.children(nil, func(root xml.StartElement) error {
		if root.Name.Local != strings.ToLower(format) {
			return r.errOtherRoot(root.Name.Local, format)
		}
		r.space = root.Name.Space
		return r.elements(child)
	})
}

func (r *xmlReader) line() int {
	line, _ := r.decoder.InputPos()
	return line
}

// children reads to the end of the current element or document. It calls child
// to read each element in it, and adds its text to text unless that is nil.
func (r *xmlReader) children(text *strings.Builder, child func(xml.StartElement) error) error {
	r.depth++
	if r.depth > scan.MaxNesting {
		return scan.ErrTooDeep(r.line())
	}
	defer func() { r.depth-- }()
	for {
		token, err := r.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return diag.Errorf(syntax.Line, "bad XML: %s", textio.Printable(syntax.Msg))
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return diag.Errorf(r.line(), "%w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := child(token); err != nil {
				return err
			}
		case xml.CharData:
			if text != nil {
				text.Write(token)
			}
		case xml.EndElement:
			return nil
		}
	}
}

// elements is children without the text, and without the elements that other tools add in their own namespaces.
func (r *xmlReader) elements(child func(xml.StartElement) error) error {
	return r.children(nil, func(element xml.StartElement) error {
		if !r.isOwn(element.Name.Space) {
			return r.skip(element)
		}
		return child(element)
	})
}

// isOwn allows for files that declare the format's namespace late, or in two spellings.
func (r *xmlReader) isOwn(space string) bool {
	return space == r.space || space == "" ||
		strings.Contains(space, "graphdrawing.org/xmlns") || strings.Contains(space, "gexf.net")
}

func (r *xmlReader) skip(xml.StartElement) error { return r.children(nil, r.skip) }

// content returns the text of the current element.
func (r *xmlReader) content(child func(xml.StartElement) error) (string, error) {
	var text strings.Builder
	err := r.children(&text, child)
	return textio.Trim(text.String()), err
}

// attribute returns an attribute of the format's own, and never one such as xml:id or y:source.
func (r *xmlReader) attribute(element xml.StartElement, name string) (value string, ok bool) {
	for _, a := range element.Attr {
		if a.Name.Local == name && r.isOwn(a.Name.Space) {
			return a.Value, true
		}
	}
	return "", false
}

func (r *xmlReader) required(element xml.StartElement, name string) (draft.Reference, error) {
	value, ok := r.attribute(element, name)
	if !ok {
		return draft.Reference{}, diag.Errorf(r.line(), "<%s> has no %q", element.Name.Local, name)
	}
	return draft.Reference{ID: value, Line: r.line()}, nil
}

// xmlKey declares an attribute: a <key> of GraphML, or an <attribute> of GEXF.
type xmlKey struct {
	// kind is "node", "edge" or "hyperedge".
	kind, id, name string
	fallback       draft.Cell
}

// xmlKeys holds the declarations of a document.
type xmlKeys struct {
	all []xmlKey
	// names holds the attribute name of each kind and id. Some tools use one id for two kinds.
	names map[[2]string]string
	// used is set by the first value, and late by a declaration after that.
	used, late bool
}

func (k *xmlKeys) add(key xmlKey) {
	if k.names == nil {
		k.names = map[[2]string]string{}
	}
	k.all = append(k.all, key)
	k.names[[2]string{key.kind, key.id}] = key.name
	k.late = k.late || k.used
}

// nameOf returns the name that is declared for the first of the kinds, or else the id.
func (k *xmlKeys) nameOf(id string, kinds ...string) string {
	k.used = true
	for _, kind := range kinds {
		if name, ok := k.names[[2]string{kind, id}]; ok {
			return name
		}
	}
	return id
}

// readWithKeys calls read, and once more with the names known if any was declared after a value.
func readWithKeys(d *draft.Draft, read func(*xmlKeys) error) error {
	var keys xmlKeys
	if err := read(&keys); err != nil || !keys.late {
		return err
	}
	*d = *draft.New(d.Options, d.Format)
	return read(&xmlKeys{names: keys.names})
}

// readDefault reads the rest of a declaration.
func (r *xmlReader) readDefault() (fallback draft.Cell, err error) {
	err = r.elements(func(child xml.StartElement) error {
		line := r.line()
		text, err := r.content(r.skip)
		if child.Name.Local == "default" {
			fallback = draft.Cell{Text: text, Line: int32(line)}
		}
		return err
	})
	return fallback, err
}

// applyDefaults gives each declared attribute its default, for the kind of
// element that it was declared for. The hyperedges are listed in increasing order.
func (k *xmlKeys) applyDefaults(d *draft.Draft, hyperedges []int32) {
	present := map[string]bool{"node": true, "edge": d.NumEdges() > len(hyperedges), "hyperedge": len(hyperedges) > 0}
	for _, key := range k.all {
		s := d.EdgeAttrs
		if key.kind == "node" {
			s = d.VertexAttrs
		}
		a := s.Named(key.name)
		if key.fallback.Text == "" || !present[key.kind] {
			continue
		}
		if a.First == "" {
			a.First = key.fallback.Text
		}
		if key.kind == "hyperedge" {
			a.Defaults.OfHyperedges = key.fallback
		} else {
			a.Defaults.Usual = key.fallback
		}
		if key.kind != "node" {
			a.Defaults.Hyperedges = hyperedges
		}
	}
}

// IsClosed reports whether a text ends by closing the element that it begins with.
func IsClosed(text string) bool {
	last := textio.Trim(text[strings.LastIndexByte(text, '<')+1:])
	isEmpty := strings.Count(text, "<") == 1 && strings.HasSuffix(last, "/>")
	return isEmpty || strings.HasPrefix(last, "/") && strings.HasSuffix(last, Root(text)+">")
}

// errOtherRoot says what to do with XML of another kind.
func (r *xmlReader) errOtherRoot(root, format string) error {
	remedy := "convert it to GraphML or GEXF, or export its edges as a table with the columns source and target"
	switch root {
	case "graphml", "gexf":
		return diag.Errorf(r.line(), "the XML is %s, not %s", textio.Quote(root), format)
	case "html", "HTML":
		remedy = "it is a web page, so download the raw file that the page shows"
	case "svg":
		remedy = "it is a picture, so give the file that it was drawn from"
	}
	return diag.Errorf(r.line(), "the XML is %s, which is no graph format that is read: %s", textio.Quote(root), remedy)
}
