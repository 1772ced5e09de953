/* Finding a ShrinkIt archive in its wrappings, and taking its records apart. */
#include "fs/date.h"
#include "wrap/apple/shrinkit.h"
#include "wrap/wrapper.h"

enum {
    FLOPPY_BLOCKS = 280,
};

static const a2_unpacker unpackers[NUFX_METHODS] = {
    [NUFX_SQUEEZED] = a2_unsqueeze_stream,
    [NUFX_LZW1] = a2_unpack_lzw1,
    [NUFX_LZW2] = a2_unpack_lzw2,
    [NUFX_COMPRESS_12] = a2_uncompress,
    [NUFX_COMPRESS_16] = a2_uncompress,
    [NUFX_DEFLATE] = a2_inflate,
    [NUFX_BZIP2] = a2_bunzip,
};

a2_span a2_nufx_find_master(a2_span bytes) {
    a2_span wrapped = a2_binary2_only_file(bytes);
    bytes = wrapped.size > 0 ? wrapped : bytes;
    if (a2_span_matches(bytes, 0, NUFX_MASTER_MAGIC)) {
        return bytes;
    }
    /* A disk holding an archive has it at the start of a sector, and this offset is odd. */
    bool extracts_itself = a2_span_matches(bytes, NUFX_EXTRACTOR_SIZE, NUFX_MASTER_MAGIC);
    return a2_span_from(bytes, extracts_itself ? NUFX_EXTRACTOR_SIZE : bytes.size);
}

static bool recognise(a2_span bytes) {
    return a2_nufx_find_master(bytes).size > 0;
}

static bool start(a2_span bytes, a2_span *rest, uint32_t *count, a2_error *error) {
    a2_span master = a2_nufx_find_master(bytes);
    a2_span covered = a2_span_slice(master, NUFX_MASTER_COUNT, NUFX_MASTER_SIZE - NUFX_MASTER_COUNT);
    *rest = a2_span_from(master, NUFX_MASTER_SIZE);
    *count = a2_get_le32(master, NUFX_MASTER_COUNT);
    return (master.size >= NUFX_MASTER_SIZE &&
            a2_crc16(0, covered) == a2_get_le16(master, NUFX_MASTER_CRC)) ||
           A2_FAIL(error, A2_ERROR_DAMAGED, "the ShrinkIt archive's header is damaged");
}

a2_date a2_nufx_get_date(a2_span header, size_t at) {
    static const uint8_t no_date[NUFX_DATE_SIZE] = {0};
    a2_span field = a2_span_slice(header, at, NUFX_DATE_SIZE);
    if (a2_span_equal(field, A2_SPAN_OF(no_date))) {
        return (a2_date){0};
    }
    return a2_date_from_stored(a2_get_u8(field, NUFX_YEAR), a2_get_u8(field, NUFX_MONTH) + 1U,
                               a2_get_u8(field, NUFX_DAY) + 1U, a2_get_u8(field, NUFX_HOUR),
                               a2_get_u8(field, NUFX_MINUTE));
}

a2_nufx_layout a2_nufx_layout_of(a2_span record) {
    size_t name_at = a2_get_le16(record, NUFX_ATTRIBUTES_SIZE);
    size_t length_at = name_at - sizeof(uint16_t);
    size_t threads_at = name_at + a2_get_le16(record, length_at);
    size_t threads_size = (size_t)a2_get_le16(record, NUFX_THREAD_COUNT) * NUFX_THREAD_ROW_SIZE;
    return (a2_nufx_layout){
        a2_span_slice(record, 0, length_at), a2_span_slice(record, name_at, threads_at - name_at),
        a2_span_slice(record, threads_at, threads_size), a2_span_from(record, threads_at + threads_size)};
}

/* Old versions left the thread's own length at 0, and some put nonsense in the block size. */
static uint32_t disk_size(a2_span header) {
    uint32_t blocks = a2_get_le32(header, NUFX_AUX);
    uint32_t block_size = a2_get_le16(header, NUFX_STORAGE);
    if (block_size < A2_SECTOR_SIZE || (block_size == A2_SECTOR_SIZE && blocks == FLOPPY_BLOCKS)) {
        block_size = A2_BLOCK_SIZE;
    }
    return blocks > UINT32_MAX / block_size ? UINT32_MAX : blocks * block_size;
}

static void add_fork(a2_record *record, a2_span header, a2_span row, a2_span packed) {
    unsigned kind = a2_get_le16(row, NUFX_THREAD_KIND);
    unsigned method = a2_get_le16(row, NUFX_THREAD_METHOD);
    uint32_t size = kind == NUFX_KIND_DISK ? disk_size(header) : a2_get_le32(row, NUFX_THREAD_SIZE);
    a2_packed_fork *fork = kind == NUFX_KIND_RESOURCE_FORK ? &record->resource : &record->data;
    if (fork->present || kind > NUFX_KIND_RESOURCE_FORK) {
        fork->present = true;
        fork->oddity = "its record has more data than two forks can hold";
        return;
    }
    record->is_disk |= kind == NUFX_KIND_DISK;
    *fork = (a2_packed_fork){
        .present = true,
        .packed = packed,
        .size = size,
        .unpack = method < NUFX_METHODS && size > 0 ? unpackers[method] : NULL,
        .oddity = method < NUFX_METHODS ? NULL : "its compression method is not one that ShrinkIt has",
        .crc_size = a2_get_le16(header, NUFX_VERSION) >= NUFX_VERSION_WITH_CRC ? size : 0,
        .crc_seed = NUFX_THREAD_CRC_SEED,
        .crc = a2_get_le16(row, NUFX_THREAD_CRC),
    };
}

static bool read_threads(a2_nufx_layout layout, a2_record *record, a2_record_name *name, size_t *size) {
    bool makes_directory = record->attributes.type == A2_TYPE_DIR;
    for (size_t at = 0; at < layout.threads.size; at += NUFX_THREAD_ROW_SIZE) {
        a2_span row = a2_span_from(layout.threads, at);
        a2_span packed = a2_span_slice(layout.contents, *size, a2_get_le32(row, NUFX_THREAD_PACKED_SIZE));
        unsigned thread_class = a2_get_le16(row, NUFX_THREAD_CLASS);
        if (packed.size < a2_get_le32(row, NUFX_THREAD_PACKED_SIZE)) {
            return false;
        }
        if (thread_class == NUFX_CLASS_NAME) {
            a2_record_name_set(name, a2_span_slice(packed, 0, a2_get_le32(row, NUFX_THREAD_SIZE)),
                               a2_get_u8(layout.attributes, NUFX_SEPARATOR));
        } else if (thread_class == NUFX_CLASS_DATA) {
            add_fork(record, layout.attributes, row, packed);
        }
        makes_directory |= thread_class == NUFX_CLASS_CONTROL;
        *size += packed.size;
    }
    /* What has data is a file, whatever its type says. */
    if (makes_directory) {
        bool is_empty = record->data.size == 0 && record->resource.size == 0;
        uint8_t type = record->attributes.type;
        record->attributes.type = is_empty ? A2_TYPE_DIR : type == A2_TYPE_DIR ? A2_TYPE_NON : type;
    }
    return true;
}

static bool has_whole_header(a2_span record, a2_nufx_layout layout) {
    size_t name_at = a2_get_le16(record, NUFX_ATTRIBUTES_SIZE);
    return name_at >= NUFX_LEAST_ATTRIBUTES &&
           a2_span_has(record, name_at, a2_get_le16(record, name_at - sizeof(uint16_t))) &&
           layout.threads.size / NUFX_THREAD_ROW_SIZE == a2_get_le32(record, NUFX_THREAD_COUNT);
}

static bool parse(a2_span rest, a2_record *record, a2_record_name *name, a2_error *error) {
    a2_nufx_layout layout = a2_nufx_layout_of(rest);
    a2_span header = a2_span_slice(rest, 0, rest.size - layout.contents.size);
    if (!a2_span_matches(rest, 0, NUFX_RECORD_MAGIC) || !has_whole_header(rest, layout) ||
        a2_crc16(0, a2_span_from(header, NUFX_ATTRIBUTES_SIZE)) != a2_get_le16(header, NUFX_RECORD_CRC)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "a record of the ShrinkIt archive is damaged or missing");
    }
    /* The Macintosh's types have four letters, and mean nothing to ProDOS. */
    bool is_typed = a2_get_le32(header, NUFX_TYPE) <= UINT8_MAX;
    record->attributes =
        (a2_attributes){is_typed ? a2_get_u8(header, NUFX_TYPE) : A2_TYPE_NON,
                        is_typed ? a2_get_le16(header, NUFX_AUX) : 0, a2_get_u8(header, NUFX_ACCESS),
                        a2_nufx_get_date(header, NUFX_CREATED), a2_nufx_get_date(header, NUFX_MODIFIED)};
    a2_record_name_set(name, layout.name, a2_get_u8(header, NUFX_SEPARATOR));
    size_t size = 0;
    if (!read_threads(layout, record, name, &size)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the ShrinkIt archive is cut short");
    }
    record->bytes = a2_span_slice(rest, 0, header.size + size);
    record->attributes.aux = record->is_disk ? 0 : record->attributes.aux;
    /* An empty fork may have no thread. */
    record->resource.present |= !record->is_disk && a2_get_le16(header, NUFX_STORAGE) == A2_STORAGE_FORKED;
    return true;
}

const a2_record_format a2_shrinkit_records = {.name = "shrinkit",
                                              .title = "ShrinkIt",
                                              .recognise = recognise,
                                              .start = start,
                                              .parse = parse,
                                              .write = a2_nufx_write,
                                              .bind = a2_nufx_bind};
