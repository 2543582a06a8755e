package sabotage

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

func controlled(change func(*model.Controlled)) func(algo.Setup) algo.Setup {
	return func(s algo.Setup) algo.Setup {
		if c, ok := s.Models.(model.Controlled); ok {
			change(&c)
			s.Models = c
		}
		return s
	}
}

type shifted struct {
	coin model.Coin
	by   float64
}

func (s shifted) Chance(p float64, at *model.Site) float64 {
	if s.coin != nil {
		p = s.coin.Chance(p, at)
	}
	return p + s.by
}

func inaccurate(good model.Source) model.Source {
	return model.Func(func(at *model.Site) model.Model {
		m, g := good.Model(at), at.Vector()
		size := 2 * at.Point.GradNorm / math.Sqrt(float64(len(g)))
		for i := range g {
			g[i] = m.G[i] + size*float64(2*at.Rand().IntN(2)-1)
		}
		return model.Model{G: g, H: m.H}
	})
}

func bent(good model.Source) model.Source {
	return model.Func(func(at *model.Site) model.Model {
		m, h := good.Model(at), at.Matrix()
		copy(h, m.H)
		for i := 0; i < len(h); i += len(m.G) + 1 {
			h[i] -= 50
		}
		return model.Model{G: m.G, H: h}
	})
}
