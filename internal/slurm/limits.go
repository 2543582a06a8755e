package slurm

import (
	"context"
	"regexp"
	"strconv"
	"time"
)

// Limits are those of a cluster, under the names that they have in slurm.conf.
type Limits struct {
	// MaxArraySize exceeds each index of an array. With 0 the cluster takes no arrays.
	MaxArraySize int
	// MaxArrayTasks bounds the number of tasks in one array.
	MaxArrayTasks int
	// MaxJobCount bounds the number of jobs and tasks that the whole cluster holds at once.
	MaxJobCount int
}

// DefaultLimits returns those of a cluster whose configuration names none.
func DefaultLimits() Limits {
	return Limits{MaxArraySize: 1001, MaxArrayTasks: 1001, MaxJobCount: 10_000}
}

// AskLimits returns the limits of the cluster, and the defaults for any that scontrol does not tell.
func AskLimits(ctx context.Context) Limits {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	config, _ := run(ctx, "scontrol", "show", "config") // A script may be printed far from any cluster.
	setting := func(name string, otherwise int) int {
		match := regexp.MustCompile(`(?i)\b` + name + `\s*=\s*(\d{1,9})\b`).FindStringSubmatch(config)
		if match == nil {
			return otherwise
		}
		value, _ := strconv.Atoi(match[1]) // It is a few digits.
		return value
	}
	limits := DefaultLimits()
	limits.MaxArraySize = setting("MaxArraySize", limits.MaxArraySize)
	limits.MaxArrayTasks = setting("max_array_tasks", limits.MaxArraySize)
	limits.MaxJobCount = setting("MaxJobCount", limits.MaxJobCount)
	return limits
}

// MostShards returns the number of shards that the cluster can hold beside their merge.
func (l Limits) MostShards() int { return max(l.MaxJobCount-1, 1) }

// longestArray returns the greatest index that an array from 1 may have. It is 0 if there can be no such array.
func (l Limits) longestArray() int { return max(min(l.MaxArraySize-1, l.MaxArrayTasks), 0) }
