package graphio

import (
	"cmp"
	"errors"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// flinkParser reads three documents of Apache Flink. The execution plan has
// "nodes" with "predecessors", the job plan has a "plan" whose nodes have
// "inputs", and the job details have that plan and "vertices" with "metrics".
type flinkParser struct {
	literalScanner
	// nodes holds the operators of the plan, and details the "vertices" of a job.
	nodes, details []*flinkNode
	// isMarked is set by a key that only Flink writes, and listsEdges by one that it never does.
	isMarked, listsEdges bool
}

// flinkNode is an operator, or a chain of them.
type flinkNode struct {
	id mention
	// properties holds the plain values, and those under "metrics".
	properties []property
	inputs     []flinkInput
	// steps holds the operators inside an iteration.
	steps []*flinkNode
}

type flinkInput struct {
	from       mention
	properties []property
}

func (n *flinkNode) text(name string) string { return propertyNamed(n.properties, name) }

// flinkBanner stands above the execution plan in the output of "flink info" and of EXPLAIN.
var flinkBanner = regexp.MustCompile(`(?m)^(-+ Execution Plan -+|== Physical Execution Plan ==)\s*\{`)

// parseJSON reads the kind of JSON that the text holds.
func parseJSON(text string, d *draft) error {
	if strings.Contains(text, `"parallelism"`) && !d.choosesEnds() {
		if p, err := scanFlink(text); err == nil && p.isMarked && !p.listsEdges {
			d.format = Flink
			return p.build(d)
		}
	}
	return parseNodeLink(text, d)
}

func parseFlink(text string, d *draft) error {
	p, err := scanFlink(text)
	if err != nil {
		return err
	}
	if p.listsEdges {
		return errors.New("the JSON has a list of edges, as no plan of Flink does: WithFormat(JSON) reads it")
	}
	return p.build(d)
}

func scanFlink(text string) (*flinkParser, error) {
	p := &flinkParser{literalScanner: literalScanner{scanner: scanner{text: text, line: 1}}}
	var banner []int
	if p.skipSpace() != '{' {
		banner = flinkBanner.FindStringIndex(p.rest())
	}
	if banner != nil {
		p.advance(banner[1] - 1)
	}
	if err := p.object(p.member); err != nil {
		return nil, err
	}
	if p.skipSpace() != 0 && banner == nil {
		return nil, p.expected("nothing after the JSON object")
	}
	return p, nil
}

func (p *flinkParser) member(key string) error {
	switch {
	case key == "plan" && p.peek() == '{':
		return p.object(p.member)
	case key == "nodes":
		return p.nodeList(&p.nodes)
	case key == "vertices":
		return p.nodeList(&p.details)
	case key == "jid":
		p.isMarked = true
	case slices.Contains([]string{"edges", "links", "adjacency"}, textio.Key(key)):
		p.listsEdges = true
	}
	return p.skipValue()
}

// list reads a list that may be null.
func (p *flinkParser) list(item func() error) error {
	if strings.HasPrefix(p.rest(), "null") {
		return p.skipValue()
	}
	return p.sequence('[', ']', item)
}

func (p *flinkParser) nodeList(nodes *[]*flinkNode) error {
	return p.list(func() (err error) {
		n := &flinkNode{}
		*nodes = append(*nodes, n)
		n.id, err = p.record("an operator", &n.properties, func(key string) error {
			switch key {
			case "predecessors", "inputs":
				return p.list(func() error { return p.input(n) })
			case "step_function":
				return p.nodeList(&n.steps)
			case "metrics":
				return p.object(func(name string) error { return p.plain(name, &n.properties) })
			}
			return p.skipValue()
		})
		return err
	})
}

func (p *flinkParser) input(n *flinkNode) (err error) {
	var in flinkInput
	in.from, err = p.record("an input", &in.properties, func(string) error { return p.skipValue() })
	n.inputs = append(n.inputs, in)
	return err
}

// record reads an object with an "id". Its plain values go to properties, and compound reads the others.
func (p *flinkParser) record(what string, properties *[]property, compound func(key string) error) (mention, error) {
	line := p.line
	err := p.object(func(key string) error {
		p.isMarked = p.isMarked || key == "pact" || key == "ship_strategy"
		if c := p.peek(); c == '[' || c == '{' {
			return compound(key)
		}
		return p.plain(key, properties)
	})
	id := propertyNamed(*properties, "id")
	if err == nil && id == "" {
		err = textio.Errorf(line, `%s has no "id"`, what)
	}
	return mention{id, line}, err
}

func (p *flinkParser) plain(name string, properties *[]property) error {
	line := p.line
	text, err := p.value()
	*properties = append(*properties, property{name, text, line})
	return err
}

// build fills the draft with a vertex for each operator and an edge for each input.
func (p *flinkParser) build(d *draft) error {
	if len(p.nodes) == 0 {
		return errors.New(`the Flink document has no plan with "nodes": save /jobs/ID or /jobs/ID/plan of the REST API`)
	}
	nodes, err := p.withDetails(flattenIterations(p.nodes, &d.notes))
	if err != nil {
		return err
	}
	for _, n := range nodes {
		if _, err := d.declare(n.id.id, n.id.line); err != nil {
			return err
		}
		if err := n.checkParallelism(); err != nil && d.vertexWeight == "" {
			return err
		}
	}
	for v, n := range nodes {
		for _, in := range n.inputs {
			from, ok := d.indexOf[in.from.id]
			if !ok {
				return errUndeclared(in.from)
			}
			d.edgeAttrs.setAll(d.addEdge(from, int32(v)), in.properties)
		}
		d.vertexAttrs.setAll(int32(v), n.properties)
	}
	d.vertexAttrs.named("id").isIndex = true
	d.edgeAttrs.named("num").isIndex = true
	weighFlink(d, nodes, len(p.details) > 0)
	if d.vertexName == "" {
		d.aliases = d.indexOf
		d.nameByLabels(flinkNames(nodes))
	}
	return nil
}

// withDetails adds the details to the operators of the plan, and puts those in the order of the details.
func (p *flinkParser) withDetails(nodes []*flinkNode) ([]*flinkNode, error) {
	unplaced := map[string]*flinkNode{}
	for _, n := range nodes {
		unplaced[n.id.id] = n
	}
	var ordered []*flinkNode
	placed := map[*flinkNode]bool{}
	for _, detail := range p.details {
		n := unplaced[detail.id.id]
		if n == nil {
			return nil, textio.Errorf(detail.id.line, "vertex %s is listed twice, or is not in the plan",
				textio.Quote(detail.id.id))
		}
		delete(unplaced, n.id.id)
		// The details come last and so prevail: they have the parallelism that the job runs with.
		n.properties = append(n.properties, detail.properties...)
		ordered = append(ordered, n)
		placed[n] = true
	}
	return append(ordered, filter(nodes, func(n *flinkNode) bool { return !placed[n] })...), nil
}

// flattenIterations lists the steps of each iteration after its own node. A plan has no edges between the two,
// so the iteration feeds each step that has no input, and is fed by each that no other step reads.
func flattenIterations(nodes []*flinkNode, n *notes) (flat []*flinkNode) {
	for _, node := range nodes {
		flat = append(flat, node)
		if len(node.steps) == 0 {
			continue
		}
		isRead := map[string]bool{}
		for _, step := range node.steps {
			for _, in := range step.inputs {
				isRead[in.from.id] = true
			}
		}
		for _, step := range node.steps {
			if len(step.inputs) == 0 && step.text("pact") != "Data Source" {
				step.inputs = append(step.inputs, flinkInput{from: node.id})
			}
			if !isRead[step.id.id] && step.text("pact") != "Data Sink" {
				node.inputs = append(node.inputs, flinkInput{step.id, []property{{"feedback", "true", step.id.line}}})
			}
		}
		n.count(len(node.steps), "step",
			"flattened %s of iteration %s, and joined it to the first and the last", textio.Quote(node.id.id))
		flat = append(flat, flattenIterations(node.steps, n)...)
	}
	return flat
}

// flinkNames returns the names that Flink's dashboard shows, with the id after any that is repeated.
func flinkNames(nodes []*flinkNode) []string {
	names, uses := make([]string, len(nodes)), map[string]int{}
	for v, n := range nodes {
		kind := n.text("type")
		if strings.ToLower(kind) == kind && n.text("contents") != "" {
			kind = n.text("contents") // the type of a batch operator is only "source", "pact" or the like
		}
		names[v] = cmp.Or(n.text("name"), kind, chainName(n.text("description")), n.text("contents"), n.id.id)
		uses[names[v]]++
	}
	for v, n := range nodes {
		if uses[names[v]] > 1 {
			names[v] += " #" + n.id.id
		}
	}
	return names
}

// sqlOperator matches "[9]:Join(joinType=...)", which the dashboard calls "Join[9]".
var sqlOperator = regexp.MustCompile(`^(\[\d+\]):(\w+)(\(.*)?$`)

// chainName turns a job plan's description, a tree drawn in HTML, into "Map -> Sink".
func chainName(description string) string {
	var operators []string
	for line := range strings.SplitSeq(description, "<br/>") {
		if line = strings.TrimLeft(html.UnescapeString(line), " :+-"); line != "" {
			operators = append(operators, sqlOperator.ReplaceAllString(line, "$2$1"))
		}
	}
	return strings.Join(operators, " -> ")
}
