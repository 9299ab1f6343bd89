package report

import (
	"bufio"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report/saved"
)

type hostJSON struct {
	Name      string             `json:"name"`
	Budget    float64            `json:"budget"`
	EdgeScale float64            `json:"edge_scale"`
	Weight    float64            `json:"weight"`
	Boundary  float64            `json:"boundary"`
	Size      float64            `json:"size"`
	Load      float64            `json:"load"`
	Resources map[string]useJSON `json:"resources"`
	Members   []string           `json:"members"`
}

type useJSON struct {
	Used  float64  `json:"used"`
	Limit optional `json:"limit"`
}

type trafficJSON struct {
	Hosts [2]string `json:"hosts"`
	Cut   float64   `json:"cut"`
}

// figuresJSON and layoutJSON are what a placement and its verdict share, before and after their own keys.
type figuresJSON struct {
	Minimize     string   `json:"minimize"`
	MaxLoad      float64  `json:"max_load"`
	Cut          float64  `json:"cut"`
	Connectivity *float64 `json:"connectivity,omitempty"`
	HostsUsed    int      `json:"hosts_used"`
	Value        optional `json:"value"`
}

type layoutJSON struct {
	Hosts   []hostJSON    `json:"hosts"`
	Traffic []trafficJSON `json:"traffic,omitzero"`
}

func (p Placement) figuresJSON() figuresJSON {
	objective := p.Objective
	if p.Goal.isObjective() {
		objective = p.Goal.Name
	}
	return figuresJSON{objective, p.MaxLoad, p.Cut, p.connectivity(), len(p.occupied()), optional(p.Value)}
}

func (p Placement) layoutJSON() (layout layoutJSON) {
	for h, host := range p.Hosts {
		uses := map[string]useJSON{}
		for r, use := range host.Uses {
			uses[p.Resources[r]] = useJSON{use.Amount, optional(use.Limit)}
		}
		held := p.Clusters[h]
		layout.Hosts = append(layout.Hosts, hostJSON{
			p.Names[h], host.Budget, host.EdgeScale, held.Weight,
			held.Boundary, held.Size, p.load(h), uses, p.names(held.Members),
		})
	}
	if p.Edges == nil {
		return layout
	}
	x := p.crossings()
	layout.Traffic = []trafficJSON{}
	for _, pair := range slices.Backward(x.pairs) {
		layout.Traffic = append(layout.Traffic,
			trafficJSON{[2]string{p.Names[pair.From], p.Names[pair.To]}, x.between[pair]})
	}
	return layout
}

// WriteJSON gives the whole answer.
func (p Placement) WriteJSON(w *bufio.Writer) error {
	return writeJSON(w, struct {
		Version int               `json:"version"`
		Status  clustering.Status `json:"status"`
		figuresJSON
		LowerBound optional `json:"lower_bound"`
		Gap        optional `json:"gap"`
		Stopped    bool     `json:"stopped"`
		measuresJSON
		*changeJSON
		layoutJSON
	}{
		saved.Version, p.Status, p.figuresJSON(), optional(p.LowerBound), optional(p.gap()), p.Stopped,
		p.measuresJSON(), p.changeJSON(), p.layoutJSON(),
	})
}
