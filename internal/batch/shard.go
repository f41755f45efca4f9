package batch

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A Shard is one of Count shares of the partitions. The zero Shard is all of them.
//
// Index may count from 0 or from 1, since shard Count is shard 0: a job array
// covers every partition once under either habit.
type Shard struct{ Index, Count int }

// ParseShard reads the form i/n.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || count < 1 || index < 0 || index > count {
		return Shard{}, fmt.Errorf("%q is not a shard: write i/n, with i from 0 to n-1 or from 1 to n", text)
	}
	return Shard{index, count}, nil
}

// SchedulerShard is the shard that a Slurm job array or a Kubernetes Indexed Job
// gives this process. count is the number of shards, or 0 if the user gave none.
func SchedulerShard(getenv func(string) string, count int) (Shard, error) {
	slurm, kubernetes := getenv("SLURM_ARRAY_TASK_ID"), getenv("JOB_COMPLETION_INDEX")
	switch {
	case slurm == "" && kubernetes == "" && count == 0:
		return Shard{}, nil
	case slurm == "" && kubernetes == "":
		return Shard{}, errors.New("--shards needs the index of a Slurm job array or a Kubernetes Indexed Job; elsewhere give --shard i/n")
	case slurm != "":
		return slurmShard(getenv, count)
	case count == 0:
		return Shard{}, errors.New("JOB_COMPLETION_INDEX is set, but not the number of shards; give --shards with the Job's completions")
	default:
		return ParseShard(kubernetes + "/" + strconv.Itoa(count))
	}
}

// slurmShard is the task's index modulo the number of shards, so that an index
// means the same in a whole array and in one that repeats some of its tasks.
// count is 0 if the array's size is to give that number.
func slurmShard(getenv func(string) string, count int) (Shard, error) {
	number := func(name string, fallback int) int {
		if n, err := strconv.Atoi(getenv("SLURM_ARRAY_TASK_" + name)); err == nil {
			return n
		}
		return fallback
	}
	index, first, step, tasks := number("ID", -1), number("MIN", 0), max(number("STEP", 1), 1), number("COUNT", 0)
	last := first + (tasks-1)*step
	switch {
	case index < 0 || count < 0:
		return ParseShard(fmt.Sprintf("%s/%d", getenv("SLURM_ARRAY_TASK_ID"), count))
	case count > 0 && index > count && tasks > count:
		return Shard{}, fmt.Errorf("this Slurm array has %d tasks, but --shards is %d; make them equal", tasks, count)
	case count > 0:
	case tasks < 1 || number("MAX", last) != last || gcd(step, tasks) != 1 || tasks == 1 && index > 1:
		// The tasks would not cover every shard, or one repeats a task of an array of unknown size.
		return Shard{}, errors.New("the indices of this Slurm array do not tell how many shards there are; " +
			"give --shards with the size of the whole array, and number its tasks 0 to N-1 or 1 to N")
	default:
		count = tasks
	}
	if index > count {
		index %= count
	}
	return Shard{index, count}, nil
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// owns looks at the partition's name alone. Dealing out a listing in turn would
// be more even, but shards start hours apart, and if a day arrived in between
// they would disagree and leave partitions to nobody.
func (s Shard) owns(name string) bool {
	if s.Count == 0 {
		return true
	}
	sum := sha256.Sum256([]byte(name))
	return binary.BigEndian.Uint64(sum[:])%uint64(s.Count) == uint64(s.Index%s.Count)
}
