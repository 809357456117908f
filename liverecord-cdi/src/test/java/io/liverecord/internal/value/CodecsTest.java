package io.liverecord.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.model.fixture.Values;
import jakarta.json.Json;
import jakarta.json.JsonValue;
import jakarta.json.bind.annotation.JsonbDateFormat;
import jakarta.json.bind.annotation.JsonbNumberFormat;
import jakarta.json.bind.annotation.JsonbTypeAdapter;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;
import java.io.StringReader;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodecsTest {
    public static class Shouting implements JsonbSerializer<String> {
        @Override
        public void serialize(String text, JsonGenerator out, SerializationContext context) {
            out.write(text.toUpperCase(Locale.ROOT));
        }
    }

    public record Priced(BigDecimal price, long total, String note) {}

    @JsonbNumberFormat("0.0")
    static class Formatted {
        double fromClass;
    }

    static class Sample {
        int count;
        float ratio;
        BigDecimal price;
        boolean flag;
        char letter;
        Byte[] bytes;
        Values.Colour colour;
        Instant instant;
        ZonedDateTime zoned;
        LocalDateTime local;
        LocalDate day;
        OffsetTime clock;
        java.sql.Date sqlDay;
        Date old;
        Duration span;
        Set<Long> ids;
        Map<Integer, String> names;
        Priced priced;

        @JsonbDateFormat(JsonbDateFormat.TIME_IN_MILLIS)
        Instant millis;

        @JsonbDateFormat("dd.MM.yyyy HH:mm")
        OffsetDateTime patterned;

        @JsonbNumberFormat(value = "#,##0.00", locale = "de")
        BigDecimal german;

        @JsonbTypeAdapter(Values.AsAmount.class)
        Values.Money money;

        @JsonbTypeSerializer(Shouting.class)
        String loud;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            count     | " 42 "                          | 42
            ratio     | 0.1                             | 0.1
            ratio     | "-Infinity"                     | "-Infinity"
            price     | 1.50                            | "1.50"
            price     | "1e-7"                          | "0.0000001"
            flag      | "TRUE"                          | true
            letter    | "x"                             | "x"
            bytes     | "AP8+"                          | "AP8+"
            colour    | "green"                         | "GREEN"
            instant   | "2026-03-08 10:00"              | "2026-03-08T10:00:00Z"
            zoned     | "2026-03-08T10:00:00.5+13:00"   | "2026-03-07T21:00:00.500Z"
            local     | "2026-03-08"                    | "2026-03-08T00:00:00"
            day       | "2026-03-08"                    | "2026-03-08"
            clock     | "10:00+02:00"                   | "10:00:00+02:00"
            sqlDay    | "2026-03-08"                    | "2026-03-08"
            old       | "2026-03-08T10:00:00.123Z"      | "2026-03-08T10:00:00.123Z"
            span      | "PT90S"                         | "PT1M30S"
            ids       | [10,"9",10]                     | [9,10]
            names     | {"2":"b","1":"a"}               | {"1":"a","2":"b"}
            priced    | {"price":1.50,"total":9007199254740993,"note":null} | {"note":null,"price":"1.50","total":"9007199254740993"}
            millis    | 1500                            | 1500
            patterned | "08.03.2026 10:00"              | "08.03.2026 10:00"
            german    | "1.234,5"                       | "1.234,50"
            money     | 1.5                             | "1.50"
            loud      | "hey"                           | "HEY"
            """)
    void readsWhatFormsSendAndWritesOneText(String name, String given, String written) {
        Codec codec = codec(Sample.class, name);

        assertThat(codec.json(codec.read(parse(given)))).isEqualTo(written);
        assertThat(codec.json(codec.read(parse(written)))).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            count   | 1.5
            count   | 2147483648
            count   | [1]
            count   | ""
            ratio   | 1e60
            ratio   | "1f"
            price   | 1e999999999
            flag    | "yes"
            letter  | "xy"
            colour  | "BLUE"
            instant | "03/04/2026"
            instant | "2026-02-30"
            day     | "2026-03-08T10:00"
            ids     | [null]
            names   | {"x":"a"}
            german  | "1,5 kg"
            """)
    void refusesWhatItWouldHaveToGuess(String name, String given) {
        Codec codec = codec(Sample.class, name);
        JsonValue json = parse(given);

        assertThatThrownBy(() -> codec.read(json)).isInstanceOf(RuntimeException.class);
    }

    @Test
    void aFormatOnTheClassReachesItsProperties() {
        assertThat(codec(Formatted.class, "fromClass").json(1.25)).isEqualTo("\"1.2\"");
    }

    private static Codec codec(Class<?> owner, String name) {
        Property property = new Property(owner, name, null);
        return new Codecs(false).of(property.type(), property);
    }

    private static JsonValue parse(String json) {
        return Json.createReader(new StringReader("[" + json + "]")).readArray().get(0);
    }
}
