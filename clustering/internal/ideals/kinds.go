package ideals

import (
	"math/bits"

	"github.com/symsub/symsub/clustering/internal/model"
)

// usage counts the hosts used of each kind, in fields that each have a spare bit on top.
type usage uint64

// kind is some hosts that nothing tells apart. A clustering has one, whose hosts are not counted.
type kind struct {
	model.Host
	hosts []int32
	// one is the usage of one host, and field the bits of the count.
	one, field usage
}

type kinds struct {
	list []kind
	// guards has the spare bits, and budget is the sum over all hosts.
	guards usage
	budget float64
	// heaviest is the most that a part may weigh on any host.
	heaviest float64
}

// newKinds returns nil if there are more than a usage can count.
func newKinds(in *model.Problem, load float64) *kinds {
	if in.Hosting == nil {
		only := kind{Host: model.Host{Budget: in.Budget, Scale: in.Scale}}
		return &kinds{list: []kind{only}, heaviest: model.Ceiling(in.Budget * load)}
	}
	ks, place, isHome := &kinds{}, map[int32]int{}, in.Hosting.HomeHosts()
	for h, name := range in.Hosting.Kinds() {
		host := in.Hosting.Hosts[h]
		if isHome[h] {
			name = -1 - int32(h)
		}
		if _, seen := place[name]; !seen {
			place[name] = len(ks.list)
			ks.list = append(ks.list, kind{Host: host})
		}
		own := &ks.list[place[name]]
		own.hosts = append(own.hosts, int32(h))
		ks.budget += host.Budget
		ks.heaviest = max(ks.heaviest, model.Ceiling(host.Budget*load))
	}
	shift := 0
	for k := range ks.list {
		own := &ks.list[k]
		width := bits.Len(uint(len(own.hosts)))
		if shift+width >= 64 {
			return nil
		}
		own.one, own.field = 1<<shift, (1<<width-1)<<shift
		ks.guards |= 1 << (shift + width)
		shift += width + 1
	}
	return ks
}

// spare reports whether a host of kind k is left.
func (ks *kinds) spare(used usage, k int) bool {
	own := &ks.list[k]
	return own.hosts == nil || used&own.field < own.one*usage(len(own.hosts))
}

// within reports whether a has no more than b of any kind.
func (ks *kinds) within(a, b usage) bool { return ((b|ks.guards)-a)&ks.guards == ks.guards }
