// The words of the sample show. Everyone and everything in it is invented. The host and the guest speak in turn.

export const HOST = 'Imogen Vale';

export const SCRIPTS = [
  {
    title: 'Oyster reefs against the storm, with Teresa Okonedo',
    guest: 'Teresa Okonedo',
    notes:
      'Coastal engineer Teresa Okonedo explains why Marrow Bay built oyster reefs in front of its sea wall, and what they did for storm surge, water quality and flood insurance.',
    turns: [
      'Welcome to Low Tide, a fictional show about a fictional harbour town. I am Imogen Vale, and my guest is the coastal engineer Teresa Okonedo. Teresa, you were hired to raise the sea wall, and you ordered oysters.',
      'I ordered four hundred tonnes of empty shells, to be exact. A sea wall is strongest on the day it is finished, while oyster reefs get stronger every year that you leave them alone.',
      'What was wrong with a higher wall?',
      'A vertical sea wall throws each wave back down, so it slowly digs away the sand that holds up its own foundations. We had patched ours three times in twenty years. Oyster reefs take the energy out of a wave early, because rough shallow ground makes it break long before the shore.',
      'Does that stop a storm surge?',
      'No, and I wish people would stop saying so. Oyster reefs do almost nothing to the height of a storm surge, but they halve the waves that ride on top of it. Most flood damage in a harbour town comes from waves, because moving water breaks doors that still water only wets.',
      'So you kept the wall.',
      'We kept the wall and put the reefs and the salt marsh in front of it. Good flood defence works in layers, so that no single failure can put the whole town under water.',
      'Who paid for all of this?',
      'The Harbour Trust paid for the first reef, and the restaurants gave us their shells. Then Callum Reyes at the town treasury noticed something. Flood insurance gets cheaper only when a town can prove its protection with measurements, so the tide gauges mattered as much as the oysters.',
      'Was there a surprise?',
      'The water quality. One adult oyster filters a bathtub of water a day, and better water quality brought the seagrass back within three summers. I had not planned for that at all.',
      'And a mistake?',
      'We laid the first reef too deep and the mud buried it in one winter. Every town should build a small trial reef first, because a failure that costs one season teaches more than a computer model.',
      'Teresa Okonedo, thank you.',
    ],
  },
  {
    title: 'Citizen science with cheap tide gauges, with Hana Lindgren',
    guest: 'Hana Lindgren',
    notes:
      'Teacher Hana Lindgren and her pupils built forty tide gauges. She talks about citizen science, open data, and the night that a flood warning came from a classroom.',
    turns: [
      'This is Low Tide, where every word is made up. I am Imogen Vale. Hana Lindgren teaches physics, and her pupils run the flood warning system for Marrow Bay. Hana, how did that happen?',
      'By accident. The nearest official gauge is thirty miles away, and a storm surge can differ by half a metre between two ends of one harbour. So we built our own tide gauges out of drainpipe and parking sensors.',
      'Can you trust a sensor that costs less than lunch?',
      'You cannot trust one of them. Forty cheap tide gauges beat a single perfect instrument, because a broken sensor gives itself away by disagreeing with its neighbours.',
      'Teresa Okonedo says that your numbers proved her oyster reefs work.',
      'They also showed that her first reef was sinking, and she was gracious about it. Open data earns public trust when it is allowed to embarrass the people who paid for it. We publish every reading within a minute, including the water quality samples.',
      'A lot of citizen science fades after the first year.',
      'Citizen science projects die when volunteers send in numbers and never hear what became of them. We name each gauge after the family that looks after it. Volunteers keep going for years when they own one small thing and can see that their neighbours rely on it.',
      'Tell me about the night of the storm.',
      'A pupil saw the gauge in the salt marsh rise forty minutes ahead of the forecast. The Harbour Trust rang the bell, and people moved their cars and their grandparents. A flood warning is only useful when it names your own street and tells you what to do next.',
      'Did you ever get it wrong?',
      'Twice, and once it was a gull sitting on the sensor. False alarms cost very little if you explain them the next morning, but an unexplained false alarm ruins the next flood warning.',
      'What should another school do first?',
      'Plan for the barnacles. Maintenance is the real cost of citizen science, so a school should install only as many tide gauges as it can clean in one afternoon.',
      'Hana Lindgren, thank you.',
    ],
  },
  {
    title: 'Flood insurance and managed retreat, with Callum Reyes',
    guest: 'Callum Reyes',
    notes:
      'Town treasurer Callum Reyes talks about flood insurance, and about the managed retreat that gave one street back to the salt marsh. He does not agree with the engineers about everything.',
    turns: [
      'You are listening to Low Tide, which is still entirely fictional. I am Imogen Vale, with the town treasurer, Callum Reyes. Callum, you are the man who bought a street in order to knock it down.',
      'Nineteen houses on Cockle Lane. Managed retreat is cheaper than flood defence wherever the same house has been repaired twice in ten years. That sum is easy, and everything after it is hard.',
      'Why not let people insure themselves and stay?',
      'Subsidised flood insurance hides the risk from buyers, so young families end up with mortgages that outlast their houses. The price of flood insurance is the most honest flood warning that a town ever gets.',
      'Teresa Okonedo thinks that the oyster reefs could have saved the lane.',
      'Teresa is right about the waves, and I think she is wrong about the calendar. Oyster reefs buy a town perhaps thirty years, but no reef or sea wall can hold back groundwater that rises through the floor.',
      'How did you persuade anyone to leave?',
      'Badly, at first. People refuse a buyout when it scatters their neighbours, so managed retreat works best when a whole street moves together. The Harbour Trust found a field up the hill, and we kept the house numbers.',
      'Did the school tide gauges help?',
      'More than any consultant. Residents believed the tide gauges because their own children had built them, and open data turned an angry argument into a shared problem. Hana Lindgren deserves a statue.',
      'What is on Cockle Lane now?',
      'Salt marsh, and some very confident herons. The new salt marsh stores enough of a storm surge to lower the flood insurance of the two hundred homes behind it. Those savings will repay the buyouts in eleven years.',
      'What would you tell another treasurer?',
      'Do not wait for the flood. A town should agree on its buyout prices in a dry year, because nobody negotiates fairly while standing in a wet kitchen.',
      'Callum Reyes, thank you. That was Low Tide. Now paste a real show.',
    ],
  },
];
