#include "a2disk/digest.h"

#include <nettle/nettle-meta.h>
#include <nettle/version.h>
#include <stdlib.h>

#include "base/crc.h"
#include "base/shared_library.h"

enum {
    CRC32_SIZE = 4
};

struct a2_digest {
    const struct nettle_hash *hash; /* NULL for CRC-32 */
    uint32_t crc;
    max_align_t context[];
};

static bool load_hash(a2_digest_kind kind, const struct nettle_hash **hash, a2_error *error) {
    static const char *const names[] = {[A2_DIGEST_MD5] = "nettle_md5",
                                        [A2_DIGEST_SHA1] = "nettle_sha1",
                                        [A2_DIGEST_SHA256] = "nettle_sha256"};
    if ((size_t)kind >= A2_COUNT(names)) {
        return A2_FAIL(error, A2_ERROR_INVALID, "there is no digest of kind %d", (int)kind);
    }
    return !names[kind] ||
           a2_load_library(A2_NETTLE_NAME, &(a2_library_function){names[kind], 0}, 1, (void *)hash, error);
}

a2_digest *a2_digest_open(a2_digest_kind kind, a2_error *error) {
    const struct nettle_hash *hash = NULL;
    if (!load_hash(kind, &hash, error)) {
        return NULL;
    }
    a2_digest *digest = calloc(1, sizeof *digest + (hash ? hash->context_size : 0));
    if (!digest) {
        (void)A2_OUT_OF_MEMORY(error);
    } else if (hash) {
        digest->hash = hash;
        hash->init(digest->context);
    }
    return digest;
}

void a2_digest_close(a2_digest *digest) {
    free(digest);
}

void a2_digest_add(a2_digest *digest, a2_span bytes) {
    if (bytes.size == 0) {
        return;
    }
    if (digest->hash) {
        digest->hash->update(digest->context, bytes.size, bytes.data);
    } else {
        digest->crc = a2_crc32(digest->crc, bytes);
    }
}

size_t a2_digest_finish(a2_digest *digest, uint8_t result[A2_LONGEST_DIGEST]) {
    if (!digest->hash) {
        a2_put_be32((a2_window){result, CRC32_SIZE}, 0, digest->crc);
        digest->crc = 0;
        return CRC32_SIZE;
    }
#if NETTLE_VERSION_MAJOR < 4
    digest->hash->digest(digest->context, digest->hash->digest_size, result);
#else
    digest->hash->digest(digest->context, result);
#endif
    return digest->hash->digest_size;
}
