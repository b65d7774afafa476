/* Preloaded, it refuses a process's first REFUSALS renames, as Windows does while a scanner has the file open. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

int rename(const char *from, const char *to) {
    static int refused;
    if (refused < atoi(getenv("REFUSALS"))) {
        refused++;
        errno = EACCES;
        return -1;
    }
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
