// Sets a route with node-opcua, and prints what it saw as JSON. Arguments: endpoint, folder, user, password.
const ua = require("node-opcua");

const [endpoint, folder, userName, password] = process.argv.slice(2);

async function main() {
  const client = ua.OPCUAClient.create({
    applicationName: "panel",
    securityMode: ua.MessageSecurityMode.SignAndEncrypt,
    securityPolicy: ua.SecurityPolicy.Basic256Sha256,
    connectionStrategy: { maxRetry: 0 },
    clientCertificateManager: new ua.OPCUACertificateManager({
      rootFolder: folder,
      automaticallyAcceptUnknownCertificate: true,
    }),
  });
  const login = { type: ua.UserTokenType.UserName, userName, password };
  await client.connect(endpoint);
  const refusal = await client.createSession(login).then(() => null, (error) => error.message);
  console.log("SEEN " + JSON.stringify({ refusal }));
  await new Promise((trusted) => process.stdin.once("data", trusted));

  const session = await client.createSession(login);
  const index = (await session.readNamespaceArray()).indexOf("urn:routelock:station");
  const node = (id) => `ns=${index};s=${id}`;
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true });
  const watch = (item, filter) => subscription.monitor(item, { queueSize: 10, filter }, ua.TimestampsToReturn.Both);
  const aspects = await watch({ nodeId: node("Signal/Н/Aspect"), attributeId: ua.AttributeIds.Value });
  const opened = new Promise((done) => aspects.on("changed", ({ value }) => value.value !== "red" && done(value.value)));
  const events = await watch(
    { nodeId: ua.resolveNodeId("Server"), attributeId: ua.AttributeIds.EventNotifier },
    ua.constructEventFilter(["ConditionName", "ActiveState.Id"]),
  );
  const alarm = new Promise((done) => events.on("changed", ([name, active]) => name.value && done([name.value, active.value])));
  await session.call({
    objectId: "i=2782",
    methodId: "i=3875",
    inputArguments: [{ dataType: ua.DataType.UInt32, value: subscription.subscriptionId }],
  });
  const result = await session.call({
    objectId: node("Control"),
    methodId: node("Control/Route"),
    inputArguments: ["Н", "1П"].map((value) => ({ dataType: ua.DataType.String, value })),
  });
  const seen = {
    mode: ua.MessageSecurityMode[session.endpoint.securityMode],
    reply: result.outputArguments.map(({ value }) => value),
    aspect: await opened,
    alarm: await alarm,
  };
  console.log("SEEN " + JSON.stringify(seen));
  await session.close();
  await client.disconnect();
}

setTimeout(() => process.exit(3), 90000);
main().then(() => process.exit(0), (error) => { console.error(error); process.exit(1); });
