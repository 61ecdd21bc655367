// Preloaded into user-mode Linux 6.1. It has room for a processor's registers up to AVX-512, and the host sets them only
// all at once. With AMX there are more, and it panics at boot. This fills in the rest from the process itself.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <elf.h>
#include <string.h>
#include <sys/types.h>
#include <sys/uio.h>

enum { GETREGSET = 0x4204, SETREGSET = 0x4205 };

static long (*real)(int, pid_t, void *, void *);

__attribute__((constructor)) static void find(void) { real = dlsym(RTLD_NEXT, "ptrace"); }

long ptrace(int request, pid_t pid, void *kind, void *data) {
  if (request != SETREGSET || (long)kind != NT_X86_XSTATE) return real(request, pid, kind, data);
  // A kernel's stack is too small for it, and only one thread calls this.
  static char registers[1 << 16];
  struct iovec whole = {registers, sizeof registers}, *given = data;
  if (real(GETREGSET, pid, kind, &whole) != 0) return -1;
  memcpy(registers, given->iov_base, given->iov_len < whole.iov_len ? given->iov_len : whole.iov_len);
  return real(SETREGSET, pid, kind, &whole);
}
