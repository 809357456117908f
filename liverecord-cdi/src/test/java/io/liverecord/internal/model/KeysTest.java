package io.liverecord.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Keys;
import io.liverecord.internal.model.fixture.Keys.Coded;
import io.liverecord.internal.model.fixture.Keys.Decimal;
import io.liverecord.internal.model.fixture.Keys.Invoice;
import io.liverecord.internal.model.fixture.Keys.Line;
import io.liverecord.internal.model.fixture.Keys.Pointer;
import io.liverecord.internal.model.fixture.Keys.Random;
import io.liverecord.internal.model.fixture.Keys.Remark;
import io.liverecord.internal.model.fixture.Keys.Seat;
import io.liverecord.internal.model.fixture.Keys.SeatId;
import io.liverecord.internal.model.fixture.Keys.Summary;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Jpa.class)
class KeysTest {
    private static Unit unit;
    private static Models models;

    @Parameter
    Jpa provider;

    @BeforeParameterizedClassInvocation
    static void start(Jpa provider) {
        unit = new Unit(provider, Keys.classes());
        models = unit.models();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        unit.close();
    }

    @Test
    void numbersBeyondTheSafeRangeAreText() {
        Invoice negative = invoice(-5);
        Invoice huge = invoice(1L << 53);
        unit.persist(negative, huge);

        assertFound(negative, "-5", "{'id':-5}");
        assertFound(huge, "9007199254740992", "{'id':'9007199254740992'}");
        assertThat(models.of(Invoice.class).key(-5))
                .isEqualTo(models.of(Invoice.class).keyOf(negative));
    }

    @Test
    void anIdWithAnotherNameTravelsAsId() {
        Coded coded = new Coded();
        coded.isbn = " a,~\"";
        unit.persist(coded);

        assertFound(coded, " a,~\"", "{'id':' a,~\\''}");
    }

    @Test
    void aGenericSuperclassGivesItsArgument() {
        Random random = new Random();
        random.id = UUID.randomUUID();
        Model model = models.of(Random.class);

        assertThat(model.id().javaType()).isEqualTo(UUID.class);
        assertThat(model.parseKey(random.id.toString().toUpperCase(Locale.ROOT)))
                .isEqualTo(model.keyOf(random));
        assertThat(Unit.json(models, random)).isEqualTo("{'id':'" + random.id + "'}");
    }

    @Test
    void scaleDoesNotMakeAnotherKey() {
        Decimal decimal = new Decimal();
        decimal.id = new BigDecimal("100.0");
        unit.persist(decimal);

        assertFound(decimal, "100", "{'id':'100'}");
    }

    @Test
    void anEmbeddedIdIsOneString() {
        Seat seat = new Seat();
        seat.seatId = new SeatId();
        seat.seatId.place = 4;
        seat.seatId.section = "a,~1";
        Pointer pointer = new Pointer();
        pointer.seat = seat;
        unit.persist(seat, pointer);

        assertFound(seat, "4,a~1~01", "{'id':'4,a~1~01'}");
        assertFound(pointer, "0", "{'id':0,'seat_id':'4,a~1~01'}");
        assertThat(paths(Seat.class)).containsExactly("seatId.place", "seatId.section");
    }

    @Test
    void derivedIdsHoldTheirParentsId() {
        Invoice invoice = invoice(7);
        Line line = new Line();
        line.invoice = invoice;
        line.place = 2;
        Summary summary = new Summary();
        summary.invoice = invoice;
        Remark remark = new Remark();
        remark.invoice = invoice;
        remark.id.language = "de";
        unit.persist(invoice, line, summary, remark);

        assertFound(line, "7,2", "{'id':'7,2','invoice_id':7,'place':2}");
        assertFound(summary, "7", "{'id':7,'invoice_id':7}");
        assertFound(remark, "7,de", "{'id':'7,de','invoice_id':7}");
        assertThat(paths(Line.class)).containsExactly("invoice.id", "place");
    }

    @Test
    void keysWhoseHashesCollideAreStillToldApart() {
        Model coded = models.of(Coded.class);
        Model invoices = models.of(Invoice.class);
        for (List<Key> pair :
                List.of(List.of(coded.key("Aa"), coded.key("BB")), List.of(invoices.key(1), invoices.key(1L << 32)))) {
            assertThat(pair.get(0)).hasSameHashCodeAs(pair.get(1)).isNotEqualTo(pair.get(1));
            assertThat(pair.get(0)).isLessThan(pair.get(1));
        }
        assertThat(invoices.key(1)).isEqualByComparingTo(invoices.parseKey("1"));
    }

    @Test
    void textThatIsNoIdIsRefused() {
        for (String text : List.of("", "abc", "1.5", "1e999999999", "9223372036854775808")) {
            assertThatThrownBy(() -> models.of(Invoice.class).parseKey(text))
                    .isInstanceOf(Refusal.class)
                    .hasMessageEndingWith("is not an id of Invoice, which must be a whole number of 64 bits.");
        }
        for (String text : List.of("4", "4,a,b", "x,a", "4,\0")) {
            assertThatThrownBy(() -> models.of(Seat.class).parseKey(text)).isInstanceOf(Refusal.class);
        }
    }

    @Test
    void anIdOfAnotherClassIsAnError() {
        assertThatThrownBy(() -> models.of(Seat.class).key(4))
                .hasMessageContaining("must be a " + SeatId.class.getName());
    }

    /** The key survives its text, finds the row, and is the same from a reference and from the provider's id. */
    private static void assertFound(Object entity, String text, String json) {
        Model model = models.ofEntity(entity);
        Key key = model.parseKey(text);

        assertThat(model.keyOf(entity)).isEqualTo(key).hasSameHashCodeAs(key);
        assertThat(key.text()).isEqualTo(text);
        assertThat(model.key(key.id())).isEqualTo(key);
        assertThat(unit.load(models, model.type(), key.id())).isEqualTo(json);
        assertThat(unit.<Key>read(manager -> model.keyOf(manager.getReference(model.type(), key.id()))))
                .isEqualTo(key);
    }

    private static List<String> paths(Class<?> type) {
        return models.of(type).idColumns().stream().map(IdColumn::path).toList();
    }

    private static Invoice invoice(long id) {
        Invoice invoice = new Invoice();
        invoice.id = id;
        return invoice;
    }
}
