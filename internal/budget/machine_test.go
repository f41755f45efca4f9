package budget

import "testing"

func TestSlurmMemory(t *testing.T) {
	for _, c := range []struct {
		perNode, perCPU string
		want            float64
	}{
		{"", "", 0},
		{"2048", "", 2 << 30},
		{"2G", "100", 2 << 30},
		{"", "512", 3 * 512 << 20},
		{"0", "", 0},
		{"plenty", "-1", 0},
		{"2GG", "", 0},
	} {
		env := map[string]string{"SLURM_MEM_PER_NODE": c.perNode, "SLURM_MEM_PER_CPU": c.perCPU, "SLURM_CPUS_ON_NODE": "3"}
		if got := slurmMemory(func(name string) string { return env[name] }); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
