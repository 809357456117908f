package io.liverecord.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Names.ByField;
import io.liverecord.internal.model.fixture.Names.ByGetter;
import io.liverecord.internal.model.fixture.Names.Clash;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.config.PropertyNamingStrategy;
import java.io.StringReader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NamesTest {
    @ParameterizedTest
    @EnumSource(Jpa.class)
    void aRecordIsWhatJsonBWouldWrite(Jpa provider) throws Exception {
        JsonbConfig snakeCase =
                new JsonbConfig().withPropertyNamingStrategy(PropertyNamingStrategy.LOWER_CASE_WITH_UNDERSCORES);
        try (Unit unit = new Unit(provider, ByField.class);
                Jsonb plain = JsonbBuilder.create();
                Jsonb snake = JsonbBuilder.create(snakeCase)) {
            unit.persist(new ByField());

            assertThat(parse(unit.load(unit.models(), ByField.class, 1L)))
                    .isEqualTo(parse(plain.toJson(new ByField())))
                    .containsOnlyKeys(
                            "id", "address2Line", "born", "is_enabled", "givenName", "imageURL", "open", "weight");
            assertThat(parse(unit.load(unit.snakeCaseModels(), ByField.class, 1L)))
                    .isEqualTo(parse(snake.toJson(new ByField())))
                    .containsKey("image_url");
            assertThat(unit.models().live("Field").entityName()).isEqualTo("ByField");
        }
    }

    @ParameterizedTest
    @EnumSource(Jpa.class)
    void propertyAccessGoesThroughGetters(Jpa provider) {
        try (Unit unit = new Unit(provider, ByGetter.class)) {
            unit.persist(new ByGetter());

            assertThat(unit.load(unit.models(), ByGetter.class, 1L)).isEqualTo("{'id':1,'heading':'Dune'}");
        }
    }

    @ParameterizedTest
    @EnumSource(Jpa.class)
    void sharedNamesAreAllReportedWithTheirFix(Jpa provider) {
        try (Unit unit = new Unit(provider, ByField.class, Clash.class)) {
            assertThatThrownBy(unit::models)
                    .isInstanceOf(Mistakes.Found.class)
                    .hasMessageContaining("Clash.heading and Clash.title would both travel as \"title\"")
                    .hasMessageContaining(
                            "Clash.code and Clash.id would both travel as \"id\". Rename Clash.id with @JsonbProperty")
                    .hasMessageContaining("are both called \"Field\". Give one another name with @LiveRecord(name");
        }
    }

    private static JsonObject parse(String json) {
        return Json.createReader(new StringReader(json.replace('\'', '"'))).readObject();
    }
}
