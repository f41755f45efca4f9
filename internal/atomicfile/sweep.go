package atomicfile

import (
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A draft's name says whose it is: .hxsql-FILE-HOST-PID-RANDOM.tmp. A lock would
// say so too, but not every cluster's file system has locks, and on NFS ours
// would shut out DuckDB's own.

// draftPrefix starts the names of all drafts of the file called base. It holds
// a hash, since base may already be as long as a name can be.
func draftPrefix(base string) string { return ".hxsql-" + hash(base) + "-" }

// writer names this process in its drafts.
func writer() string { return fmt.Sprintf("%s-%d-", host(), os.Getpid()) }

// host stands for the processes that can see each other's numbers. Containers
// may share a host's name and not its processes.
var host = sync.OnceValue(func() string {
	name, _ := os.Hostname()                         // either may be missing,
	namespace, _ := os.Readlink("/proc/self/ns/pid") // as this is outside Linux
	return hash(name + namespace)
})

func hash(text string) string {
	h := fnv.New64a()
	h.Write([]byte(text))
	return fmt.Sprintf("%016x", h.Sum64())
}

// longestSilence is how long a writer on another host may leave its draft
// untouched. A query writes nothing until its fits are done, which can take hours.
const longestSilence = 24 * time.Hour

// Sweep removes the drafts of path that killed processes left behind, and spares
// those that are still being written.
func Sweep(path string) error {
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil {
		return err
	}
	prefix := draftPrefix(filepath.Base(path))
	for _, entry := range entries {
		if owner, ok := strings.CutPrefix(entry.Name(), prefix); !ok || !abandoned(entry, owner) {
			continue
		}
		if err := os.Remove(filepath.Join(filepath.Dir(path), entry.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func abandoned(draft fs.DirEntry, owner string) bool {
	if rest, local := strings.CutPrefix(owner, host()+"-"); local {
		number, _, _ := strings.Cut(rest, "-")
		if pid, err := strconv.Atoi(number); err == nil {
			return hasEnded(pid)
		}
	}
	info, err := draft.Info()
	return err == nil && time.Since(info.ModTime()) > longestSilence
}

func hasEnded(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer process.Release() //nolint:errcheck // it frees only our handle
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
