package placement

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/placement/internal/relax"
	"github.com/symsub/symsub/internal/flat"
)

// plainConflict returns a proof of infeasibility that needs no boundary and no search, or nil.
func (r *run) plainConflict() *InfeasibleError {
	if conflict := r.tornGroup(); conflict != nil {
		return conflict
	}
	if v := slices.IndexFunc(r.floor.Fit, model.HostSet.Empty); v >= 0 {
		return r.homeless(int32(v))
	}
	if rivals, found := r.floor.Rivals(r.crowds); found {
		return r.tooManyRivals(rivals)
	}
	if shortage, found := r.floor.Shortage(r.crowds); found {
		return r.shortage(shortage)
	}
	return nil
}

// conflict returns the error for some vertices that the given rules, and their own, leave no place on some hosts.
func (r *run) conflict(vertices []int32, hosts model.HostSet, cause, remedy string, rules ...Rule) *InfeasibleError {
	elements := r.members(vertices...)
	if len(elements) > len(vertices) {
		rules = append(rules, RuleTogether)
	}
	if hosts != nil {
		rules = append(rules, r.confining(vertices, hosts)...)
	}
	return &InfeasibleError{
		Rules: slices.Compact(slices.Sorted(slices.Values(rules))), Cause: cause, Remedy: remedy,
		Elements: elements, Hosts: flat.Convert[int](hosts.List(len(r.Hosts))),
	}
}

// confining lists the kinds of rule that keep the vertices off the hosts outside a set.
func (r *run) confining(vertices []int32, hosts model.HostSet) (rules []Rule) {
	add := func(rule Rule) {
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	for _, i := range r.members(vertices...) {
		if _, pinned := r.Pins[i]; pinned {
			add(RulePin)
		}
		if len(r.Needs[i]) > 0 {
			add(RuleNeeds)
		}
	}
	for h := range int32(len(r.Hosts)) {
		for _, measure := range r.floor.Measures() {
			if !hosts.Has(h) && slices.ContainsFunc(vertices, func(v int32) bool {
				return r.engine.Hosting.Allows(v, h) && r.floor.Amounts(measure)[v] > r.floor.Room(measure, h)
			}) {
				add(ruleOf(measure))
			}
		}
	}
	return rules
}

// confinement says, as a clause, why some vertices have only the given hosts.
func (r *run) confinement(crowd relax.Crowd) string {
	var reasons []string
	for _, rule := range r.confining(crowd.Vertices, crowd.Hosts) {
		reasons = append(reasons, map[Rule]string{
			RulePin: "pins", RuleNeeds: "needed tags", RuleBudget: "weights", RuleResource: "resources",
		}[rule])
	}
	hosts := flat.Convert[int](crowd.Hosts.List(len(r.Hosts)))
	return fmt.Sprintf("their %s leave them only %s", joined(reasons), r.hosts(hosts))
}

func ruleOf(measure int) Rule {
	if measure == relax.Weight {
		return RuleBudget
	}
	return RuleResource
}

// nouns returns what a measure is called, and what its limit is.
func (r *run) nouns(measure int) (taken, limit string) {
	if measure == relax.Weight {
		return "weight", "budget"
	}
	return r.resources[measure], r.resources[measure]
}

func (r *run) tornGroup() *InfeasibleError {
	for _, group := range r.Apart {
		first := make(map[int32]int, len(group))
		for _, j := range group {
			v := r.vertexOf[j]
			i, seen := first[v]
			first[v] = j
			if !seen {
				continue
			}
			cause := fmt.Sprintf("%s and %s must be apart, but the group %s must stay together",
				r.element(i), r.element(j), r.elements(r.members(v)))
			const remedy = "take one of the two out of the apart group, or out of the together group"
			conflict := r.conflict([]int32{v}, nil, cause, remedy, RuleApart)
			conflict.Hosts = nil
			return conflict
		}
	}
	return nil
}

// subject names a vertex as the subject of a verb in the singular.
func (r *run) subject(v int32) string {
	members := r.members(v)
	if len(members) == 1 {
		return r.element(members[0])
	}
	return "the together group " + r.elements(members)
}

// wishes states the pins and needs of the elements, each different one once. A lone element is "it".
func (p *valid) wishes(elements []int) (wishes []string) {
	seen := map[string]bool{}
	add := func(i int, wish string) {
		if !seen[wish] {
			seen[wish] = true
			who := "it"
			if len(elements) > 1 {
				who = p.element(i)
			}
			wishes = append(wishes, who+wish)
		}
	}
	for _, i := range elements {
		if name, pinned := p.Pins[i]; pinned {
			add(i, " is pinned to "+p.host(p.hostIndex[name]))
		}
		for _, tag := range p.Needs[i] {
			add(i, " needs the tag "+strconv.Quote(tag))
		}
	}
	return wishes
}

// homeless explains why no host can hold v, even with nothing else on it.
func (r *run) homeless(v int32) *InfeasibleError {
	var allowed model.HostSet
	if r.engine.Hosting.Allowed != nil {
		allowed = r.engine.Hosting.Allowed[v]
	}
	wishes := joined(r.wishes(r.members(v)))
	if allowed.Empty() {
		cause := fmt.Sprintf("no host suits %s: %s", r.subject(v), wishes)
		return r.conflict([]int32{v}, allowed, cause, "drop one of these rules, or give one host all that they ask for")
	}
	hosts, among := allowed.List(len(r.Hosts)), "any host"
	if wishes != "" {
		among = "any host that it may use (" + wishes + ")"
	}
	var takes []string
	var rules []Rule
	for _, measure := range r.floor.Measures() {
		taken, limit := r.nouns(measure)
		own := r.floor.Amounts(measure)[v]
		byRoom := func(a, b int32) int { return cmp.Compare(r.floor.Room(measure, a), r.floor.Room(measure, b)) }
		if roomiest := slices.MaxFunc(hosts, byRoom); own > r.floor.Room(measure, roomiest) {
			cause := fmt.Sprintf("%s has %s %s, but the most %s on %s is %s",
				r.subject(v), taken, amount(own), limit, among, amount(r.floor.Limit(measure, roomiest)))
			remedy := fmt.Sprintf("raise the %s of %s to at least %s", limit, r.host(int(roomiest)), amount(own))
			return r.conflict([]int32{v}, allowed, cause, remedy, ruleOf(measure))
		}
		if own > r.floor.Room(measure, slices.MinFunc(hosts, byRoom)) {
			takes, rules = append(takes, taken+" "+amount(own)), append(rules, ruleOf(measure))
		}
	}
	cause := fmt.Sprintf("%s has %s, and there is not room on %s for all of that",
		r.subject(v), joined(takes), among)
	return r.conflict([]int32{v}, allowed, cause, "give one host room for all of it", rules...)
}

func (r *run) tooManyRivals(rivals relax.Crowd) *InfeasibleError {
	var rules []Rule
	var isolated, sharing []int32
	for _, v := range rivals.Vertices {
		if r.engine.Hosting.IsIsolated(v) {
			isolated = append(isolated, v)
		} else {
			sharing = append(sharing, v)
		}
	}
	var claims []string
	if len(isolated) > 0 {
		claims = append(claims, r.elements(r.members(isolated...))+" must be isolated")
		rules = append(rules, RuleIsolate)
	}
	if len(sharing) > 1 {
		claims = append(claims, r.elements(r.members(sharing...))+" must be apart")
		rules = append(rules, RuleApart)
	} else if len(sharing) == 1 {
		claims = append(claims, r.subject(sharing[0])+" needs a host too")
	}
	needed, have := len(rivals.Vertices), len(rivals.Hosts.List(len(r.Hosts)))
	supply, added := "there are only "+strconv.Itoa(have), count(needed-have, "host")
	if have == 1 {
		supply = "there is only one"
	}
	if have < len(r.Hosts) {
		supply, added = r.confinement(rivals), added+" that they may use"
	}
	cause := fmt.Sprintf("%s, which takes %d hosts, but %s", joined(claims), needed, supply)
	remedy := fmt.Sprintf("add %s, or let %d of them share", added, needed-have+1)
	return r.conflict(rivals.Vertices, rivals.Hosts, cause, remedy, rules...)
}

func (r *run) shortage(s relax.Shortage) *InfeasibleError {
	taken, limit := r.nouns(s.Measure)
	amounts := r.floor.Amounts(s.Measure)
	vertices := slices.DeleteFunc(slices.Clone(s.Vertices), func(v int32) bool { return amounts[v] == 0 })
	who := r.elements(r.members(vertices...))
	where, there := "the hosts have", ""
	if len(s.Hosts.List(len(r.Hosts))) < len(r.Hosts) {
		where = r.confinement(relax.Crowd{Hosts: s.Hosts, Vertices: vertices}) + ", with"
		there = " there, or let some of them go elsewhere"
	}
	if s.Places >= 0 {
		cause := fmt.Sprintf("%s have %s %s or more each, and %s room for at most %d of these %d",
			who, taken, amount(amounts[vertices[len(vertices)-1]]), where, s.Places, len(vertices))
		remedy := fmt.Sprintf("add the %s for %d more of them%s", limit, len(vertices)-s.Places, there)
		return r.conflict(vertices, s.Hosts, cause, remedy, ruleOf(s.Measure))
	}
	needed, have := total(amounts, vertices), 0.0
	for _, h := range s.Hosts.List(len(r.Hosts)) {
		have += r.floor.Limit(s.Measure, h)
	}
	cause := fmt.Sprintf("%s have %s %s in all, but %s %s %s in all",
		who, taken, amount(needed), where, limit, amount(have))
	remedy := fmt.Sprintf("add at least %s of %s%s", roughly(needed-have, math.Ceil), limit, there)
	return r.conflict(vertices, s.Hosts, cause, remedy, ruleOf(s.Measure))
}
