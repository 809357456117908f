package io.liverecord.internal.mapping;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.liverecord.LiveRecord;
import io.liverecord.internal.deploy.Exposures;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.model.Model;
import jakarta.json.Json;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.io.Serializable;
import java.sql.Blob;
import java.sql.Clob;
import java.util.Arrays;
import java.util.List;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Columns whose Java value is a handle or a tree, not a bean. */
class ColumnContentTest {
    @Entity(name = "Document")
    @LiveRecord(
            visible = {"tree", "body", "scan", "raw"},
            queryable = "raw")
    public static class Document {
        @Id
        long id = 1;

        @JdbcTypeCode(SqlTypes.JSON)
        JsonNode tree;

        @JdbcTypeCode(SqlTypes.JSON)
        String raw;

        @Lob
        Clob body;

        @Lob
        Blob scan;
    }

    @Entity(name = "Parcel")
    @LiveRecord(visible = "seal")
    public static class Parcel {
        @Id
        long id;

        Seal seal;
        Label label;

        @JsonbTransient
        Seal spare;
    }

    public static class Seal implements Serializable {
        private static final long serialVersionUID = 1;
        int code;
    }

    public static class Label implements Serializable {
        private static final long serialVersionUID = 1;
        public int code;
    }

    @ParameterizedTest
    @EnumSource(names = {"HIBERNATE_H2", "HIBERNATE_POSTGRES"})
    void theContentTravelsInBothDirections(Stack stack) {
        try (TestLog log = TestLog.on(stack, Document.class).open()) {
            Model model = log.catalog().models().of(Document.class);
            Document document = new Document();
            document.tree = (JsonNode) model.attribute("tree").codec().read(json("{'a':1,'big':12345678901234567890}"));
            document.body = (Clob) model.attribute("body").codec().read(Json.createValue("<é>"));
            document.scan = (Blob) model.attribute("scan").codec().read(Json.createValue("AQID"));
            log.persist(document);
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            client.follow("Document", 1);
            engine.settle();

            assertThat(client.record("Document", 1))
                    .isEqualTo(
                            json(
                                    "{'id':1,'tree':{'a':1,'big':'12345678901234567890'},'raw':null,'body':'<é>','scan':'AQID'}"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HIBERNATE_H2", "HIBERNATE_POSTGRES"})
    void aJsonColumnThatIsMappedAsTextIsSearchedAsItIsRead(Stack stack) {
        try (TestLog log = TestLog.on(stack, Document.class).open()) {
            Document document = new Document();
            document.raw = "{\"colour\": \"red\"}";
            log.persist(document);
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            TestQuery red = client.query("Document", "{'where': {'raw_cont': 'red'}}");
            TestQuery blue = client.query("Document", "{'where': {'raw_i_cont': 'BLUE'}}");
            TestQuery notJson = client.query("Document", "{'where': {'raw_eq': 'red'}}");
            TestQuery ordered = client.query("Document", "{'where': {'raw_gt': 'a'}, 'sort': 'raw'}");
            engine.settle();
            assertThat(Arrays.asList(red.error, blue.error, notJson.error, ordered.error))
                    .containsOnlyNulls();
            assertThat(List.of(notJson.ids, ordered.ids)).containsExactly(List.of(), List.of("1"));
            assertThat(List.of(red.ids, blue.ids)).containsExactly(List.of("1"), List.of());

            log.write(manager -> manager.find(Document.class, 1L).raw = "{\"colour\": \"blue\"}");
            engine.settle();

            assertThat(List.of(red.ids, blue.ids)).containsExactly(List.of(), List.of("1"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void aTypeThatCannotTravelIsNamedAtDeployment(Stack stack) {
        try (TestLog log = TestLog.on(stack, Parcel.class).open()) {
            assertThat(Exposures.find(log.catalog()))
                    .singleElement()
                    .asString()
                    .startsWith("Parcel.seal is a ")
                    .contains("@JsonbTypeAdapter");
        }
    }
}
