<?xml version="1.0" encoding="UTF-8"?>
<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.1">
  <entity class="io.liverecord.internal.model.fixture.Mapped$Shelf" name="Shelf" access="FIELD">
    <attributes>
      <id name="code"/>
      <one-to-many name="boxes" mapped-by="shelf"/>
      <one-to-one name="lid" mapped-by="covers"/>
      <element-collection name="notes"><order-column/></element-collection>
    </attributes>
  </entity>
  <entity class="io.liverecord.internal.model.fixture.Mapped$Box" name="Box" access="FIELD">
    <attributes>
      <id name="id"/>
      <many-to-one name="shelf"/>
      <one-to-one name="covers"/>
    </attributes>
  </entity>
</entity-mappings>
