package budget

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// byDefault is the budget until one is set.
func byDefault() int64 { return available() / 2 }

// DuckDBLimit is the memory_limit for a process that hxsql has to itself. With
// DuckDB's own default of 80%, the two could take more than there is. A third
// leaves a sixth for what neither counts, and DuckDB can spill to disk.
func DuckDBLimit() string { return strconv.FormatInt(available()/3, 10) + "B" }

// available is the bytes that the machine, the container and the Slurm job all allow.
var available = sync.OnceValue(func() int64 {
	total := float64(math.MaxInt64 / 2)
	for _, provide := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := provide(); err == nil {
			total = min(total, float64(bytes))
		}
	}
	if bytes := slurmMemory(os.Getenv); bytes > 0 {
		total = min(total, bytes)
	}
	return int64(total)
})

// slurmMemory is the bytes that a Slurm job has on this node, which not every
// cluster enforces through a cgroup. It is 0 outside a job, and for the whole node.
func slurmMemory(getenv func(string) string) float64 {
	if bytes := slurmSize(getenv("SLURM_MEM_PER_NODE")); bytes > 0 {
		return bytes
	}
	cpus, err := strconv.Atoi(getenv("SLURM_CPUS_ON_NODE"))
	if err != nil || cpus < 1 {
		cpus = runtime.NumCPU()
	}
	return slurmSize(getenv("SLURM_MEM_PER_CPU")) * float64(cpus)
}

// slurmSize reads a size as sbatch does: in mebibytes, unless it ends in K, M, G or T.
func slurmSize(text string) float64 {
	digits := strings.TrimRight(text, "KMGTkmgt")
	unit := map[string]float64{"K": 1 << 10, "": 1 << 20, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}[strings.ToUpper(text[len(digits):])]
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return 0
	}
	return float64(n) * unit
}
