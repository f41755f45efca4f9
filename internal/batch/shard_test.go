package batch

import (
	"fmt"
	"strings"
	"testing"
)

func TestParseShardRejects(t *testing.T) {
	for _, text := range []string{"", "1", "5/4", "-1/4", "0/0", "a/4", "1/4/2", "1/"} {
		if shard, err := ParseShard(text); err == nil {
			t.Errorf("%q gave %v", text, shard)
		}
	}
}

func TestShardsShareThePartitions(t *testing.T) {
	const shards, partitions = 7, 7000
	for first := range 2 {
		owners := make([]int, partitions)
		for i := first; i < first+shards; i++ {
			share := 0
			for p := range owners {
				if (Shard{i, shards}).owns(fmt.Sprintf("sym=S%d/day=%d", p/7, p%7)) {
					owners[p]++
					share++
				}
			}
			if share < 900 || share > 1100 { // 3.4 standard deviations
				t.Errorf("shard %d has %d partitions of %d", i, share, partitions)
			}
		}
		for p, n := range owners {
			if n != 1 {
				t.Fatalf("counting from %d, partition %d has %d owners", first, p, n)
			}
		}
	}
}

func TestSchedulerShard(t *testing.T) {
	slurm := func(id, first, last, step, count int) map[string]string {
		env := map[string]string{}
		for name, value := range map[string]int{"ID": id, "MIN": first, "MAX": last, "STEP": step, "COUNT": count} {
			env["SLURM_ARRAY_TASK_"+name] = fmt.Sprint(value)
		}
		return env
	}
	kubernetes := map[string]string{"JOB_COMPLETION_INDEX": "3"}
	for name, c := range map[string]struct {
		env    map[string]string
		shards int
		want   Shard
		err    string
	}{
		"no scheduler":             {},
		"a count with no index":    {shards: 4, err: "give --shard i/n"},
		"array 0-3":                {env: slurm(2, 0, 3, 1, 4), want: Shard{2, 4}},
		"array 1-4":                {env: slurm(4, 1, 4, 1, 4), want: Shard{4, 4}},
		"array 10-30:10":           {env: slurm(20, 10, 30, 10, 3), want: Shard{2, 3}},
		"array 20 of 3":            {env: slurm(20, 20, 20, 1, 1), shards: 3, want: Shard{2, 3}},
		"array 2":                  {env: slurm(2, 2, 2, 1, 1), err: "give --shards"},
		"array 0-6:2":              {env: slurm(2, 0, 6, 2, 4), err: "give --shards"},
		"array 0-7 of 4":           {env: slurm(6, 0, 7, 1, 8), shards: 4, err: "make them equal"},
		"a negative count":         {env: slurm(2, 0, 3, 1, 4), shards: -4, err: "is not a shard"},
		"array 1,5,7":              {env: slurm(5, 1, 7, 1, 3), err: "give --shards"},
		"array 1,5,7 of 8":         {env: slurm(5, 1, 7, 1, 3), shards: 8, want: Shard{5, 8}},
		"Kubernetes":               {env: kubernetes, shards: 4, want: Shard{3, 4}},
		"Kubernetes with no count": {env: kubernetes, err: "give --shards"},
		"Kubernetes with too few":  {env: kubernetes, shards: 2, err: `"3/2" is not a shard`},
	} {
		got, err := SchedulerShard(func(name string) string { return c.env[name] }, c.shards)
		if got != c.want || (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
			t.Errorf("%s: got %v, %v; want %v, %q", name, got, err, c.want, c.err)
		}
	}
}
