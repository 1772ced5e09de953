/* Archives of Apple II files as volumes, and the ways of packing a fork. */
#include "a2disk/disk.h"
#include "fuzz/entry.h"
#include "fuzz/volume_property.h"
#include "wrap/apple/shrinkit.h"
#include "wrap/wrapper.h"

enum {
    MOST_EXPANSION = 1 << 18,
    PACKED_AT = 4,
    ACU_FIRST_RECORD = 0x14,
    ACU_DATA_CRC = 0x04,
    ACU_NAME_LENGTH = 0x32,
    ACU_HEADER_CRC = 0x34,
    ACU_NAME = 0x36,
    SQUEEZE_CHECKSUM = 0x02,
};

static a2_disk *open_as_files(a2_span bytes) {
    return a2_disk_open_part(bytes, &(a2_disk_options){.member = "/"}, NULL, A2_OPEN_FOR_FILES, NULL, NULL);
}

/* What is saved of a sound archive is sound. */
static void change_and_save(a2_span bytes) {
    a2_disk *disk = a2_record_format_of(bytes) ? open_as_files(bytes) : NULL;
    a2_volume *volume = disk ? a2_disk_volume(disk, NULL) : NULL;
    a2_buffer saved = {0};
    if (volume) {
        exercise(volume, choice_for(bytes));
    }
    if (volume && count_faults(volume) == 0 && a2_disk_save(disk, &saved, NULL)) {
        a2_disk *again = open_as_files(a2_buffer_span(&saved));
        require(again && a2_disk_volume(again, NULL) && count_faults(a2_disk_volume(again, NULL)) == 0);
        a2_disk_close(again);
    }
    a2_buffer_free(&saved);
    a2_disk_close(disk);
}

/* Checksums would keep nearly every change from the code behind them, so those of the first record are
 * mended.
 */

static void mend_shrinkit_headers(a2_window archive) {
    a2_span master = a2_nufx_find_master(a2_window_span(archive));
    size_t at = archive.size - master.size;
    a2_span record = a2_span_from(master, NUFX_MASTER_SIZE);
    record.size -= a2_nufx_layout_of(record).contents.size;
    a2_put_le16(archive, at + NUFX_MASTER_CRC,
                a2_crc16(0, a2_span_slice(master, NUFX_MASTER_COUNT, NUFX_MASTER_SIZE - NUFX_MASTER_COUNT)));
    a2_put_le16(archive, at + NUFX_MASTER_SIZE + NUFX_RECORD_CRC,
                a2_crc16(0, a2_span_from(record, NUFX_ATTRIBUTES_SIZE)));
}

static void mend_applelink_header(a2_window archive) {
    a2_span record = a2_span_from(a2_window_span(archive), ACU_FIRST_RECORD);
    a2_span name = a2_span_slice(record, ACU_NAME, a2_get_le16(record, ACU_NAME_LENGTH));
    a2_put_le16(archive, ACU_FIRST_RECORD + ACU_HEADER_CRC,
                a2_crc16(a2_crc16(0, a2_span_slice(record, 0, ACU_HEADER_CRC)), name));
}

static void mend_headers(a2_window archive, const a2_record_format *format) {
    if (format == &a2_shrinkit_records) {
        mend_shrinkit_headers(archive);
    } else if (format == &a2_applelink_records) {
        mend_applelink_header(archive);
    }
}

static void put_data_crc(a2_window archive, const a2_record *record, uint16_t crc) {
    a2_span rows = a2_nufx_layout_of(record->bytes).threads;
    for (size_t at = 0; at < rows.size; at += NUFX_THREAD_ROW_SIZE) {
        if (a2_get_le16(rows, at + NUFX_THREAD_CLASS) == NUFX_CLASS_DATA) {
            a2_put_le16(archive, (size_t)(rows.data - archive.data) + at + NUFX_THREAD_CRC, crc);
        }
    }
}

/* An unpacker leaves its output, even when that fails its test. */
static void mend_data(a2_window archive, const a2_record_format *format, const a2_record *record) {
    a2_buffer data = {0};
    a2_fork_unpack(&record->data, &data, NULL);
    if (format == &a2_shrinkit_records) {
        put_data_crc(archive, record, a2_crc16(NUFX_THREAD_CRC_SEED, a2_buffer_span(&data)));
    } else if (format == &a2_applelink_records) {
        a2_put_le16(archive, ACU_FIRST_RECORD + ACU_DATA_CRC, a2_crc16(0, a2_buffer_span(&data)));
    } else if (record->data.unpack == a2_unsqueeze_file) {
        uint32_t sum = 0;
        for (size_t i = 0; i < data.size; i++) {
            sum += data.data[i];
        }
        a2_put_le16(archive, (size_t)(record->data.packed.data - archive.data) + SQUEEZE_CHECKSUM, sum);
    }
    a2_buffer_free(&data);
}

static void mend_checksums(a2_window archive) {
    const a2_record_format *format = a2_record_format_of(a2_window_span(archive));
    a2_record_reader reader;
    mend_headers(archive, format);
    if (a2_records_start(&reader, a2_window_span(archive), NULL) && reader.left > 0 &&
        a2_records_next(&reader, NULL)) {
        mend_data(archive, format, &reader.record);
        mend_headers(archive, format);
    }
}

static void unpack_and_pack(a2_span bytes) {
    static const a2_unpacker unpackers[] = {a2_unpack_lzw1, a2_unpack_lzw2, a2_unsqueeze_stream};
    a2_buffer out = {0};
    a2_buffer packed = {0};
    unpackers[a2_get_u8(bytes, 0) % A2_COUNT(unpackers)](a2_span_from(bytes, PACKED_AT),
                                                         a2_get_le24(bytes, 1) % MOST_EXPANSION, &out, NULL);
    out.size = 0;
    a2_pack_lzw2(bytes, &packed);
    require(a2_unpack_lzw2(a2_buffer_span(&packed), bytes.size, &out, NULL) &&
            a2_span_equal(a2_buffer_span(&out), bytes));
    a2_buffer_free(&packed);
    a2_buffer_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    a2_buffer copy = {0};
    a2_buffer_add(&copy, (a2_span){data, size});
    mend_checksums(a2_buffer_window(&copy));
    change_and_save(a2_buffer_span(&copy));
    unpack_and_pack((a2_span){data, size});
    a2_buffer_free(&copy);
    return 0;
}
