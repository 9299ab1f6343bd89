// Package records reads tables with a row for each vertex, or for each other thing such as a host.
package records

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// parser reads a table of named things.
type parser struct {
	*draft.Draft
	sheet      *sheet.Sheet
	nameColumn int
	columns    []*draft.Attribute
	// isSlurm is set for the output of sinfo, which lists a host once for each partition that it is in.
	isSlurm bool
	// lines holds the line of each thing, and values what its row has in the columns that are read.
	lines   []int
	values  []string
	repeats int
	// atLeast is an amount such as 250+, if one was read.
	atLeast string
}

// Read fills the draft with a vertex for each thing, and returns the lines of their rows.
func Read(d *draft.Draft, r io.Reader, noun string) ([]int, error) {
	text, err := d.ReadText(r, &d.Notes)
	if err != nil {
		return nil, err
	}
	d.Noun, d.VertexAttrs = noun, draft.NewAttributes(d.ExtraRoles()...)
	p := parser{Draft: d}
	if err := p.open(text); err != nil {
		return nil, err
	}
	p.layOut()
	if err := p.sheet.Each(&d.Notes, p.row); err != nil {
		return nil, err
	}
	if len(d.IDs) == 0 {
		return nil, diag.Errorf(p.sheet.FirstLine-1, "the table has a header, but no row for any %s", noun)
	}
	d.Notes.Count(p.repeats, "repeat", "skipped %s of a %s in another partition", noun)
	if p.atLeast != "" {
		d.Notes.Addf("gave all the hosts of a row with an amount such as %s that least amount", textio.Quote(p.atLeast))
	}
	if i := slices.IndexFunc(d.IDs, func(name string) bool { return len(textio.SplitList(name)) > 1 }); i >= 0 {
		d.Notes.Addf("took %s as the name of one %s", textio.Quote(d.IDs[i]), noun)
	}
	return p.lines, nil
}

// slurmNames are the columns in which sinfo lists hosts.
var slurmNames = []string{"nodelist", "hostnames"}

// namesIn returns the column of a header that names the things, or -1.
func (p *parser) namesIn(header []string) int {
	if p.VertexID != "" {
		return sheet.FindColumn(header, len(header), p.VertexID)
	}
	noun := textio.Key(p.Noun)
	keys := []string{"name", noun, noun + "name", "id", noun + "id", noun + "s"}
	if noun == "host" {
		keys = slices.Concat(keys, []string{"nodename"}, slurmNames, []string{
			"node", "nodeid", "machine", "machinename", "server", "servername", "instancename", "instance",
			"instanceid", "worker", "device", "instancetype",
		})
	}
	return sheet.ColumnWith(header, keys...)
}

// open takes as the header the first full row with a column of names. A date line
// or a list of hosts can suggest the wrong delimiter, so it goes on to the others.
func (p *parser) open(text string) error {
	delimiters := []byte{p.Delimiter}
	if p.Delimiter == 0 {
		delimiters = append(delimiters, '\t', ';', '|', ',', textio.Spaces)
	}
	var fault error
	for i, delimiter := range delimiters {
		s, err := sheet.Open(text, delimiter, false, &p.Notes)
		if err != nil || len(s.Head) == 0 {
			fault = cmp.Or(fault, err, errors.New("the table is empty"))
			continue
		}
		header := s.Find(func(row int) bool { return p.isHeader(s, row) })
		// Between spaces, any line with the word "name" in it would do for a header.
		if header < 0 || i > 0 && delimiter == textio.Spaces && !namesSlurmHosts(s.Head[header].Fields) {
			fault = cmp.Or(fault, p.errNoHeader(s))
			continue
		}
		s.Begin(header, true)
		s.TakeMarksAsComments(1)
		p.sheet, p.nameColumn = s, p.namesIn(s.Header)
		return s.RefuseUnits()
	}
	return fault
}

func namesSlurmHosts(header []string) bool { return sheet.ColumnWith(header, slurmNames...) >= 0 }

func (p *parser) isHeader(s *sheet.Sheet, i int) bool {
	fields := s.Head[i].Fields
	below := sheet.Sheet{Head: s.Head[i:]}
	isFull := len(fields) >= s.Width() || endsInFreeText(s, fields) ||
		i+1 < len(s.Head) && len(fields) == below.Width()
	return isFull && p.namesIn(fields) >= 0 && (!textio.IsDigits(p.VertexID) || len(fields) == below.Width())
}

// endsInFreeText reports whether the last column holds words with spaces between them, as the REASON of sinfo does.
func endsInFreeText(s *sheet.Sheet, header []string) bool {
	last := sheet.ColumnWith(header, "reason", "comment", "description")
	return s.Delimiter == textio.Spaces && last == len(header)-1
}

func (p *parser) errNoHeader(s *sheet.Sheet) error {
	first := s.Head[max(0, s.Find(func(i int) bool { return len(s.Head[i].Fields) == s.Width() }))]
	if p.VertexID != "" {
		return sheet.ErrNoColumn(diag.WithVertexID, p.VertexID, first.Fields, len(first.Fields))
	}
	return diag.Errorf(first.Line, `the table needs a header with a column "name", but begins with %s `+
		"(%s chooses another column)", diag.List(first.Fields), diag.WithVertexID)
}

func (p *parser) layOut() {
	header := p.sheet.Header
	p.columns = p.sheet.ColumnsOf(p.VertexAttrs, len(header), p.nameColumn)
	p.isSlurm = namesSlurmHosts(header[p.nameColumn : p.nameColumn+1])
	for _, name := range []string{"MEMORY", "FREE_MEM", "TMP_DISK"} {
		if a := p.VertexAttrs.ByName[name]; a != nil && p.isSlurm {
			a.Unit = quantity.Named("MiB")
		}
	}
}

func (p *parser) row(fields []string, line int) (err error) {
	name := textio.FieldAt(fields, p.nameColumn)
	switch {
	case len(fields) > len(p.columns) && !endsInFreeText(p.sheet, p.sheet.Header):
		return p.sheet.ErrTooWide(fields, len(p.columns), line)
	case slices.ContainsFunc(fields, textio.IsTotal) && (name == "" || textio.IsTotal(name)) && p.sheet.IsLast(line):
		p.Notes.Addf("skipped the totals on line %d", line)
		return nil
	case name == "" && p.isSlurm && slices.Contains(fields, "0"): // a partition with no hosts
		return nil
	case name == "":
		return diag.Errorf(line, "the row has no name")
	}
	fields = fields[:min(len(fields), len(p.columns))]
	names := []string{name}
	if p.isSlurm || textio.HasRange(name) {
		if names, err = expand(name, maxListed-len(p.IDs)); err != nil {
			return diag.Errorf(line, "%w", err)
		}
	}
	// Where the hosts of a row differ, sinfo gives their least amount and a plus sign.
	for i, text := range fields {
		least, ok := strings.CutSuffix(text, "+")
		if ok && p.isSlurm && textio.IsDigits(least) && p.columns[i] != nil && p.columns[i].Wanted {
			fields[i], p.atLeast = least, text
		}
	}
	values := p.valuesOf(fields)
	for _, name := range names {
		if v, ok := p.IndexOf[name]; ok && p.isSlurm && p.values[v] == values {
			p.repeats++
			continue
		}
		v, err := p.Declare(name, line)
		if err != nil {
			return err
		}
		p.lines, p.values = append(p.lines, line), append(p.values, values)
		sheet.SetRow(p.columns, v, fields, line)
	}
	return nil
}

func (p *parser) valuesOf(fields []string) string {
	var values []string
	for i, a := range p.columns {
		if a != nil && a.Wanted {
			values = append(values, textio.FieldAt(fields, i))
		}
	}
	return strings.Join(values, "\x00")
}
