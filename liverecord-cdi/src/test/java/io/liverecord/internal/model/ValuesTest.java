package io.liverecord.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Values;
import io.liverecord.internal.model.fixture.Values.Colour;
import io.liverecord.internal.model.fixture.Values.Money;
import io.liverecord.internal.model.fixture.Values.Place;
import io.liverecord.internal.model.fixture.Values.Point;
import io.liverecord.internal.model.fixture.Values.Rich;
import io.liverecord.internal.model.fixture.Values.Simple;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Jpa.class)
class ValuesTest {
    private static Unit unit;
    private static Models models;

    @Parameter
    Jpa provider;

    @BeforeParameterizedClassInvocation
    static void start(Jpa provider) {
        unit = new Unit(provider, Values.classes());
        models = unit.snakeCaseModels();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        unit.close();
    }

    @Test
    void nullsAreSent() {
        Simple simple = new Simple();
        simple.id = 1;
        unit.persist(simple);

        assertThat(unit.load(models, Simple.class, 1L))
                .isEqualTo(
                        "{'id':1,'big':null,'bytes':null,'colour':null,'price':null,'ratio':0.0,'text':null,'total':null}");
    }

    @Test
    void whatJavaScriptWouldRoundOrRejectIsText() {
        Simple simple = new Simple();
        simple.id = 9007199254740991L;
        simple.big = BigInteger.TWO.pow(53).negate();
        simple.bytes = new byte[] {0, -1, 62};
        simple.colour = Colour.GREEN;
        simple.price = new BigDecimal("1E+1");
        simple.ratio = Double.NaN;
        simple.text = "a\n\\<b>";
        simple.total = Long.MAX_VALUE;
        unit.persist(simple);

        assertThat(unit.load(models, Simple.class, simple.id))
                .isEqualTo("{'id':9007199254740991,'big':'-9007199254740992','bytes':'AP8+','colour':'GREEN',"
                        + "'price':'10.00','ratio':'NaN','text':'a\\u000a\\\\<b>','total':'9223372036854775807'}");
    }

    @Test
    void collectionsWithoutAnOrderGetOne() {
        Rich rich = new Rich();
        rich.id = 1;
        rich.bag.addAll(List.of(10, 9, 10));
        rich.points.addAll(List.of(point(2), point(1)));
        rich.scores.put("b", Long.MIN_VALUE);
        rich.scores.put("a", 1L);
        rich.steps.addAll(List.of("second", "first"));
        rich.tags.addAll(List.of("z", "a"));
        rich.words = List.of("z", "a");
        String expected = "{'id':1,'adapted':null,'bag':[9,10,10],'home':null,'points':[{'x':1},{'x':2}],"
                + "'scores':{'a':1,'b':'-9223372036854775808'},'steps':['second','first'],'tags':['a','z'],"
                + "'words':['z','a']}";

        assertThat(Unit.json(models, rich)).isEqualTo(expected);
        unit.persist(rich);
        assertThat(unit.load(models, Rich.class, 1L)).isEqualTo(expected);
    }

    @Test
    void embeddablesAdaptersAndConvertedClassesFollowTheSameRules() {
        Rich rich = new Rich();
        rich.id = 2;
        rich.adapted = new Money(150, "EUR");
        rich.home = new Place();
        rich.home.doorCode = "secret";
        rich.home.point = point(3);
        rich.home.rent = new Money(900, "NZD");
        rich.home.streetName = "High";
        unit.persist(rich);

        assertThat(unit.load(models, Rich.class, 2L))
                .contains("'adapted':'1.50'")
                .contains("'home':{'point':{'x':3},'rent':{'cents':900,'currency_code':'NZD'},'street_name':'High'}");
        assertThat(models.of(Rich.class)
                        .attribute("home")
                        .part("point")
                        .part("x")
                        .read(rich))
                .isEqualTo(3);
    }

    @Test
    void convertersAreKnownEvenWhenTheyApplyByThemselves() {
        Model rich = models.of(Rich.class);

        assertThat(rich.attribute("words").isConverted()).isTrue();
        assertThat(rich.attribute("adapted").toColumn(new Money(5, "EUR"))).isEqualTo("EUR5");
        assertThat(rich.attribute("id").toColumn(5L)).isEqualTo(5L);
        assertThat(rich.attribute("adapted").isConverted()).isTrue();
        assertThat(rich.attribute("home").part("rent").isConverted()).isTrue();
        assertThat(rich.attribute("home").part("streetName").isConverted()).isFalse();
        assertThat(models.of(Simple.class).attributes()).noneMatch(Attribute::isConverted);
    }

    @Entity(name = "Zoned")
    public static class Zoned {
        @Id
        long id;

        ZonedDateTime moment;
    }

    @Test
    void serialisedColumnsAreKnown() {
        try (Unit zoned = new Unit(provider, Zoned.class)) {
            Model model = zoned.models().of(Zoned.class);

            assertThat(model.attribute("moment").isSerialized()).isEqualTo(provider == Jpa.ECLIPSELINK);
            assertThat(model.id().isSerialized()).isFalse();
        }
    }

    private static Point point(int x) {
        Point point = new Point();
        point.x = x;
        return point;
    }
}
