package external

import "time"

func SetLimit(p *Program, limit time.Duration) { p.limit = limit }
