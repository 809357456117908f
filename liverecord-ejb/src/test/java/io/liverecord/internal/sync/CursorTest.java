package io.liverecord.internal.sync;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CursorTest {
    /** Clients keep cursors across releases, so this text must stay readable. */
    @Test
    void format1IsReadAndWritten() {
        Cursor cursor = new Cursor("0b7e4c1a-52d3-4f6e-9a10-3c5d7e9f1b2d", 4711);

        assertThat(Cursor.parse("1.0b7e4c1a-52d3-4f6e-9a10-3c5d7e9f1b2d.4711")).isEqualTo(cursor);
        assertThat(Cursor.parse(cursor.text())).isEqualTo(cursor);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2026-12-20T00:00:00Z", "2.epoch.1", "1.epoch.-1", "1.epoch.99999999999999999999"})
    void anyOtherTextBelongsToNoLog(String text) {
        assertThat(Cursor.parse(text)).isEqualTo(Cursor.UNKNOWN);
    }
}
