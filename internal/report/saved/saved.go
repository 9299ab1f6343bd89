// Package saved reads back the clusterings and placements that the command writes
// as JSON, CSV or a part file, and the part files of gpmetis. Every release must
// read what every earlier one wrote: testdata holds a sample of each version.
package saved

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// Version is the "version" of the JSON that this release writes, and the newest that it reads.
const Version = 1

// Names names the vertices of the input that a clustering belongs to.
type Names interface {
	Len() int
	At(vertex int) string
	Index(name string) (vertex int, ok bool)
}

// Unlisted is the label of a vertex that a start does not have.
const Unlisted = -1

// Clustering is what a file says of an input's vertices.
type Clustering struct {
	// Labels has each vertex's cluster: the file's own number, or an index into Names.
	Labels []int
	// Names is nil if the file only numbers its clusters.
	Names []string
	// Removed holds the names in a start that the input does not have.
	Removed []string
}

// Name returns what the file calls a cluster.
func (c Clustering) Name(label int) string {
	if c.Names == nil {
		return strconv.Itoa(label)
	}
	return c.Names[label]
}

// Reader reads the files that belong to one input.
type Reader struct {
	Vertices Names
	// Start accepts a file of an earlier input, which has since gained or lost
	// vertices. Otherwise the file must list each vertex.
	Start bool
	// Hosts takes each cluster of a table for a name, even if it looks like a number.
	Hosts bool
}

// Read reads a clustering, in which no vertex may be listed twice. The content decides the format.
func (r Reader) Read(from io.Reader) (Clustering, error) {
	// A wrong guess at the encoding cannot go unnoticed: the names would not match.
	text, err := textio.Read(from, "")
	if err != nil {
		return Clustering{}, err
	}
	switch trimmed := textio.Trim(text.Content); {
	case trimmed == "" && r.Vertices.Len() > 0:
		return Clustering{}, errors.New("the file is empty")
	case strings.HasPrefix(trimmed, "{"):
		return r.parseJSON(text.Content)
	case slices.ContainsFunc(reportOpenings, func(opening string) bool { return strings.HasPrefix(trimmed, opening) }):
		return Clustering{}, errors.New("this is a report for people: save the answer with --format json, csv or part")
	}
	if table, ok := findTable(text.Content); ok {
		return r.parseTable(table)
	}
	return r.parsePart(text.Content)
}

// Read returns just the labels of a file that lists each of the named vertices.
func Read(from io.Reader, names Names) ([]int, error) {
	c, err := Reader{Vertices: names}.Read(from)
	return c.Labels, err
}

// reportOpenings begin the command's HTML, SVG, DOT and text.
var reportOpenings = []string{"<", "graph clustering {", "cut     ", "load    ", "hosts   "}

// member is a file's claim that a named vertex is in a cluster.
type member struct {
	name  string
	label int
	// line is 0 in JSON.
	line int
}

func (m member) errorf(format string, values ...any) error {
	if m.line == 0 {
		return fmt.Errorf(format, values...)
	}
	return textio.Errorf(m.line, format, values...)
}
