<?xml version="1.0" encoding="UTF-8"?>
<facelet-taglib xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/web-facelettaglibrary_4_0.xsd"
                version="4.0">
  <namespace>io.liverecord</namespace>
  <function>
    <description>The value of data-live-record-update-from, for a record and an attribute's Java name.</description>
    <function-name>updateFrom</function-name>
    <function-class>io.liverecord.internal.pages.FacesFunctions</function-class>
    <function-signature>java.lang.String updateFrom(java.lang.Object, java.lang.String)</function-signature>
  </function>
  <function>
    <description>The value of data-live-record-destroy-from, for a record.</description>
    <function-name>destroyFrom</function-name>
    <function-class>io.liverecord.internal.pages.FacesFunctions</function-class>
    <function-signature>java.lang.String destroyFrom(java.lang.Object)</function-signature>
  </function>
</facelet-taglib>
