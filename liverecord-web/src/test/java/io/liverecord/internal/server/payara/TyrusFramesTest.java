package io.liverecord.internal.server.payara;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TyrusFramesTest {
    @ParameterizedTest
    @CsvSource({
        "x, 0, 8100",
        "x, 125, 817d",
        "x, 126, 817e007e",
        "é, 63, 817e007e",
        "x, 65535, 817effff",
        "x, 65536, 817f0000000000010000"
    })
    void theHeaderCountsBytesInTheShortestForm(String letter, int times, String header) {
        String text = letter.repeat(times);
        ByteBuffer frame = TyrusFrames.frame(text);

        byte[] start = new byte[header.length() / 2];
        frame.get(start);
        assertThat(HexFormat.of().formatHex(start)).isEqualTo(header);
        assertThat(UTF_8.decode(frame).toString()).isEqualTo(text);
    }
}
